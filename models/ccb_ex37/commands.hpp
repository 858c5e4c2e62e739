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
  /// The NAK that this request gets, if any, after reporting why. It changes nothing.
  std::optional<Bytes> refusal(const Packet& packet) const;
  Bytes execute(const Packet& packet);

 private:
  /// A value for each lane.
  using Lanes = std::array<int, 2>;

  std::optional<Bytes> check_function(const Packet& packet, const FunctionSpec& function) const;
  std::optional<Bytes> check_user_limits(const Packet& packet, const FunctionSpec& function) const;
  std::optional<Bytes> check_parameter(Function id, Lanes values, Error answer) const;
  std::optional<Bytes> check_camera(const Packet& packet) const;

  Bytes on_function(const Packet& packet, const FunctionSpec& function);
  Bytes on_mode(const Packet& packet, const ModeSpec& mode);
  Bytes on_camera(const Packet& packet);

  Byte status_of(const FunctionSpec& function) const;
  /// What WRQ_PARA or a step asks for.
  Lanes wanted_parameter(const Packet& packet, Function id) const;
  void write_status(const FunctionSpec& function, Byte status);
  void write_parameter(Function id, Lanes values);

  const Figures& figures_;
  Registers& registers_;
  const Lens& lens_;
  Store store_;
};

}  // namespace camsim::ccb_ex37
