// Keeps an EEPROM in a binary or Intel HEX file, which is whole at every moment.
#pragma once

#include "models/common/eeprom_cells.hpp"
#include "sim/base/files.hpp"

namespace camsim {

inline constexpr std::size_t largest_image_file = 1 << 20;

/// Loads an image without holding on to its file.
void load_eeprom_image(const Path& path, EepromCells& cells);

class EepromFile {
 public:
  /// Loads `cells` from the file, or creates it from them, and locks it against other camsims.
  EepromFile(Path path, EepromCells& cells);

  void save_if_changed();

 private:
  void save();

  Path path_;
  EepromCells& cells_;
  std::unique_ptr<Platform::LockedFile> file_;
  std::uint64_t saved_writes_ = 0;
};

}  // namespace camsim
