#pragma once

#include "models/ccb_ex37/ccb_ex37.hpp"
#include "sim/boards/board.hpp"
#include "sim/boards/ccb_ex37/ccb_ex37_protocol.hpp"
#include "sim/boards/parts/square_wave.hpp"

namespace camsim {

class CcbEx37Board final : public Board {
 public:
  CcbEx37Board(const sc_module_name& name, const BoardContext& context);

 private:
  BoardDescription make_description(const SerialBus& serial);
  SerialBus wire_host();
  void wire_references();
  void add_settings(const BoardContext& context);
  void add_probes();
  std::optional<std::string> overwrite_remedy(const Field& field) const;

  /// VD is low for about nine lines.
  static constexpr int vd_parts = 30;

  CcbEx37 camera_;
  HostSerial host_;
  CcbEx37Protocol protocol_{camera_};
  Wire& power_;
  SquareWave mains_wave_{"mains_wave", 2};
  SquareWave sync_generator_{"sync_generator", vd_parts};
  bool genlock_ = false;
  double genlock_ppm_ = 0;
};

}  // namespace camsim
