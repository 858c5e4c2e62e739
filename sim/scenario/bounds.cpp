#include "sim/scenario/bounds.hpp"

#include <cmath>

#include "sim/base/duration.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"

namespace camsim::scenario {

std::vector<std::string> Bounds::keys(std::vector<std::string> others) {
  others.insert(others.end(), {"equals", "tolerance", "above", "below"});
  return others;
}

Bounds::Bounds(const Node& node, const Raster& raster) {
  std::vector<std::string> parts;
  const auto read = [&](std::string_view key, std::string_view word) -> std::optional<double> {
    const Node* bound = node.find(key);
    if (bound == nullptr) return std::nullopt;
    const double value =
        bound->read([&](std::string_view text) { return parse_quantity(text, raster); });
    const bool plain = bound->text() == format_number(value);
    parts.push_back(
        fmt::format("{}{}{}", word, bound->text(), plain ? "" : fmt::format(" ({:.9g})", value)));
    return value;
  };
  equals_ = read("equals", "");
  // Times are kept in whole picoseconds, so two ways to the same one may differ in the last.
  tolerance_ = 1.5e-12;
  if (const Node* tolerance = node.find("tolerance")) {
    if (!equals_) tolerance->fail("a tolerance goes with 'equals'");
    tolerance_ += tolerance->read([&](std::string_view text) {
      if (!text.ends_with('%')) return parse_quantity(text, raster);
      return std::abs(*equals_) * parse_number(text.substr(0, text.size() - 1), 0, 100) / 100;
    });
    parts.back() += " give or take " + tolerance->text();
  }
  above_ = read("above", "above ");
  below_ = read("below", "below ");
  if (parts.empty()) node.fail("nothing is expected; add 'equals', 'above' or 'below'");
  description_ = join(parts, " and ");
}

bool Bounds::contain(double value) const {
  return (!equals_ || std::abs(value - *equals_) <= tolerance_) && (!above_ || value > *above_) &&
         (!below_ || value < *below_);
}

}  // namespace camsim::scenario
