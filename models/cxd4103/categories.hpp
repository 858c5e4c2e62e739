// The CXD4103's 24 categories of parameters: their sizes, and their places in the EEPROM.
#pragma once

#include <array>
#include <optional>

namespace camsim::cxd4103 {

inline constexpr int last_category = 24;

/// Assumed: each ends with its highest documented byte, and those with none have eight.
inline constexpr std::array<int, last_category + 1> category_sizes{
    0, 11, 56, 8, 7, 8, 21, 2, 5, 42, 14, 147, 13, 56, 23, 52, 8, 22, 8, 19, 48, 2, 8, 4, 8};

/// A parameter's place in the register file. Bytes count from 1.
constexpr int at(int category, int byte) { return category << 8 | byte; }
constexpr int category_of(int address) { return address >> 8; }
constexpr int byte_of(int address) { return address & 0xFF; }

inline constexpr int chip_id_size = 2;
inline constexpr int eeprom_address_limit = 0x300;

/// The order of the categories behind the chip ID, assumed from the SS-HQ1.
inline constexpr std::array stored_categories{12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 1,
                                              2,  3,  4,  6,  7,  8,  9,  10, 11, 24};

/// Where a category's first byte is stored, unless it is one of those that never are.
constexpr std::optional<int> eeprom_address(int category) {
  int address = chip_id_size;
  for (const int stored : stored_categories) {
    if (stored == category) return address;
    address += category_sizes[stored];
  }
  return std::nullopt;
}

/// Where a parameter of one of `stored_categories` is stored.
constexpr int stored_at(int address) {
  return eeprom_address(category_of(address)).value_or(0) + byte_of(address) - 1;
}

}  // namespace camsim::cxd4103
