// Which values of each number a capture rules out.
#pragma once

#include "sim/fit/search.hpp"

namespace camsim::fit {

struct Sureness {
  struct OfNumber {
    Range<int> allowed;
    /// The pins on which it shows.
    std::vector<std::size_t> pins = {};
    /// Why the capture says little or nothing about it, should that be so.
    std::string obstacle = {};
  };

  std::vector<OfNumber> numbers;
  Range<double> scale;

  /// The ranges allow for the other `numbers` being anything that the capture allows.
  static Sureness around(const Trial& trial, const Numbers& numbers, Search& search);
  /// Widens the ranges to those of another way to lay the capture over the model.
  void include(const Sureness& other);
  /// Widens them to the values of another explanation.
  void include(const Numbers& fitted, const Changes& changes);
};

}  // namespace camsim::fit
