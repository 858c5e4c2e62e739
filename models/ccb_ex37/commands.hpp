// What each request does, and its first answer: RESP, ACK or NAK.
#pragma once

#include <array>
#include <optional>

#include "models/ccb_ex37/lens.hpp"
#include "models/ccb_ex37/packets.hpp"
#include "models/ccb_ex37/store.hpp"

namespace camsim::ccb_ex37 {

class Commands {
 public:
  Commands(const Figures& figures, Registers& registers, const Lens& lens, EepromCells& cells)
      : figures_(figures), registers_(registers), lens_(lens), store_(cells, figures) {}

  /// An undamaged write or transaction, which ends with DONE if it is accepted.
  static bool is_write(const Packet& packet);
  Bytes execute(const Packet& packet);

 private:
  Bytes on_function(const Packet& packet, const FunctionSpec& function);
  Bytes on_mode(const Packet& packet, const ModeSpec& mode);
  Bytes on_camera(const Packet& packet);

  Byte status_of(const FunctionSpec& function) const;
  Bytes write_status(const FunctionSpec& function, Byte status);
  Bytes write_user_limits(const FunctionSpec& function, const Packet& packet);
  /// Takes a value for each lane. The first returns the NAK, or nothing if all is well.
  std::optional<Bytes> check_parameter(Function id, std::array<int, 2> values, Error answer) const;
  Bytes write_parameter(Function id, std::array<int, 2> values);
  Bytes set_zoom_and_focus(int zoom, int focus);
  Bytes use_preset(Preset kind, bool saving, int channel);

  const Figures& figures_;
  Registers& registers_;
  const Lens& lens_;
  Store store_;
};

}  // namespace camsim::ccb_ex37
