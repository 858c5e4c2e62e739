#pragma once

#include "models/imaging/scene/optics.hpp"
#include "models/mcb100/mcb100.hpp"
#include "sim/boards/board.hpp"
#include "sim/boards/mcb100/mcb100_protocol.hpp"

namespace camsim {

class Mcb100Board final : public Board {
 public:
  Mcb100Board(const sc_module_name& name, const BoardContext& context);

 private:
  BoardDescription make_description(const SerialBus& serial);
  SerialBus wire_host();
  void add_lens();
  void add_probes();

  Mcb100 camera_;
  HostSerial host_;
  Mcb100Protocol protocol_{camera_};
  Wire& power_;
  imaging::LensView lens_;
};

}  // namespace camsim
