#pragma once

#include <cstdint>
#include <functional>

#include "models/common/bytes.hpp"

namespace camsim {

/// The contents of an EEPROM, apart from its interface, so that a board can keep them in a file.
class EepromCells {
 public:
  static constexpr Byte blank = 0xFF;

  /// For faults: what a cell really holds after a write.
  std::function<Byte(std::size_t address, Byte old, Byte wanted)> programmed;

  explicit EepromCells(std::size_t size) : bytes_(size, blank) {}

  Byte read(std::size_t address) const { return bytes_[address % bytes_.size()]; }
  void write(std::size_t address, Byte value) {
    Byte& cell = bytes_[address % bytes_.size()];
    cell = programmed ? programmed(address % bytes_.size(), cell, value) : value;
    ++writes_;
  }

  const Bytes& image() const { return bytes_; }
  void load(Bytes image) { bytes_ = std::move(image); }
  std::uint64_t writes() const { return writes_; }

 private:
  Bytes bytes_;
  std::uint64_t writes_ = 0;
};

}  // namespace camsim
