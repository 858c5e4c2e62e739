// The ID and the presets in the EEPROM. The layout is assumed: the ID, then a lens preset and an
// all preset for each channel from 1. Each record ends with the complement of its sum.
#pragma once

#include <optional>

#include "models/ccb_ex37/figures.hpp"
#include "models/ccb_ex37/registers.hpp"
#include "models/common/eeprom_cells.hpp"

namespace camsim::ccb_ex37 {

class Store {
 public:
  static constexpr std::size_t size = 1024;

  Store(EepromCells& cells, const Figures& figures) : cells_(cells), figures_(figures) {}

  /// Padded with spaces.
  Bytes id() const;
  void set_id(Bytes id);

  void save(Preset kind, int channel, const Registers& registers);
  /// Channel 0 has the factory's values, and so has one that is blank or damaged.
  void load(Preset kind, int channel, Registers& registers) const;

 private:
  std::size_t start_of(Preset kind, int channel) const;
  std::optional<Bytes> read(std::size_t start, std::size_t length) const;
  void write(std::size_t start, ByteView record);

  EepromCells& cells_;
  const Figures& figures_;
};

}  // namespace camsim::ccb_ex37
