// The EEPROM: where each parameter lies in it, and the commands that CAT8 passes on to it.
#pragma once

#include <span>

#include "models/common/eeprom_cells.hpp"
#include "models/mcb100/parameters.hpp"

namespace camsim::mcb100 {

/// The chip has 128 words, and the module uses one byte of each.
inline constexpr int eeprom_size = 128;
inline constexpr int block_size = 32;

/// The signature, and these parameters.
Bytes eeprom_image(const Parameters& parameters);

class Store {
 public:
  explicit Store(EepromCells& cells) : cells_(cells) {}

  void reset();
  /// The work of one field of power-on, counted from 1.
  void load(int field, Parameters& parameters);

  /// Notes what CAT8 asks for, which `execute` does in the next field.
  void latch(const Parameters& parameters);
  /// Returns whether it has read a block into `buffer`.
  bool execute(std::span<Byte, block_size> buffer);

  bool about_to_write() const;

 private:
  struct Command {
    int request = 0;  ///< CAT8 byte 5, without E2RSW.
    int code = 0;
    int address = 0;
    Byte data = 0;

    bool operator==(const Command&) const = default;
  };

  EepromCells& cells_;
  bool valid_ = false;
  bool writable_ = false;
  Command command_;
  bool repeated_ = false;  // Mistakes are told once, not in every field.
};

}  // namespace camsim::mcb100
