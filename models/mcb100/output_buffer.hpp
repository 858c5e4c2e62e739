// The 32 bytes that CAT5, 6 and 10 give out: the detector's sums, or a block of the EEPROM.
#pragma once

#include <array>
#include <span>

#include "models/imaging/processing/metering.hpp"
#include "models/mcb100/store.hpp"

namespace camsim::mcb100 {

class OutputBuffer {
 public:
  explicit OutputBuffer(const imaging::CentreWindow& centre) : centre_(centre) {}

  void clear() { sums_ = block_ = {}; }
  /// This overwrites a block that was read and not kept by E2RSW.
  void fill(const Parameters& parameters, const imaging::FieldStatistics& field);
  /// Where a read from the EEPROM goes.
  std::span<Byte, block_size> block() { return block_; }

  Byte byte(const Parameters& parameters, int index) const {
    return (parameters.is("E2RSW") ? block_ : sums_)[index];
  }

 private:
  imaging::CentreWindow centre_;
  std::array<Byte, block_size> sums_{};
  std::array<Byte, block_size> block_{};
};

}  // namespace camsim::mcb100
