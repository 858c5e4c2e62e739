// What a number has to be: the keys equals, tolerance, above and below.
#pragma once

#include <optional>

#include "models/common/time.hpp"
#include "sim/base/document.hpp"

namespace camsim::scenario {

class Bounds {
 public:
  /// `others` and the four keys of the bounds, for a step's `allow_only`.
  static std::vector<std::string> keys(std::vector<std::string> others);

  /// Reads the bounds among the keys of `node`. `raster` gives times such as "2 lines" their
  /// length.
  Bounds(const Node& node, const Raster& raster);

  bool contain(double value) const;
  /// The bounds in words, such as "above 15 and below 20".
  const std::string& description() const { return description_; }

 private:
  std::optional<double> equals_;
  std::optional<double> above_;
  std::optional<double> below_;
  double tolerance_ = 0;
  std::string description_;
};

}  // namespace camsim::scenario
