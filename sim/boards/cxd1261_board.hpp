#pragma once

#include "models/cxd1261/cxd1261.hpp"
#include "sim/boards/board.hpp"

namespace camsim {

class Cxd1261Board : public Board {
 public:
  Cxd1261Board(const sc_module_name& name, const BoardContext& context);

  Raster raster() override { return chip_.generator().timing(chip_.D1.read()).raster(); }
  void reset() override { chip_.power_cycle(); }

 private:
  void add_shutter_word(Wire& strobe, Wire& clock, Wire& data);

  Cxd1261 chip_;
  unsigned shutter_word_ = 0x7FF;
  bool shutter_word_unsent_ = false;
  sc_event shutter_word_set_;
};

}  // namespace camsim
