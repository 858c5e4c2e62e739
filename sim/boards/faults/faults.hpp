// The settings named fault.*, which break a board's links, its power and its EEPROM.
#pragma once

#include <functional>

#include "sim/boards/board.hpp"

namespace camsim {

class Faults : public Module {
 public:
  /// Adds the faults that this board can have to its names.
  Faults(const sc_module_name& name, Board& board, std::uint64_t seed);

 private:
  void add_video_faults();
  void add_link_faults();
  void add_chance(const char* name, const char* description, double LinkFaults::*chance);
  void add_eeprom_faults(EepromCells& cells);
  void share_with_ports();
  Byte programmed(std::size_t address, Byte old, Byte wanted);

  Board& board_;
  LinkFaults link_;
  Dice dice_{link_, 5};
  double worn_cell_ = -1;
  double writes_to_brown_out_ = 0;
  Time powerless_until_{};
  sc_event brown_out_;
};

}  // namespace camsim
