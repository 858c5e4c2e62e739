#include "models/mcb100/output_buffer.hpp"

#include <algorithm>
#include <cmath>

#include "models/mcb100/packets.hpp"

namespace camsim::mcb100 {

/// Assumed: each category's own bytes, and then the detector's sums, with the high byte first.
void OutputBuffer::fill(const Parameters& parameters, const imaging::FieldStatistics& field) {
  Byte* next = nullptr;
  const auto add_category = [&](int category) {
    next = std::copy_n(&parameters.bytes()[at(category, 1)],
                       std::min(category_sizes[category], buffer_part(category).size),
                       &sums_[buffer_part(category).start]);
  };
  const auto add_sum = [&](double share) {
    const auto word = std::lround(std::clamp(share * imaging::standard_level, 0.0, 65535.0));
    *next++ = static_cast<Byte>(word >> 8);
    *next++ = static_cast<Byte>(word);
  };
  add_category(5);
  for (int window = 0; window < 5; ++window) {
    std::array<int, 5> weights{};
    weights[window] = 1;
    add_sum(weighted_luma(field, centre_, weights));
  }
  add_category(6);
  for (const double primary : field.primaries) add_sum(primary / std::max(field.primaries[1], 1.0));
  add_category(10);
  block_ = sums_;
}

}  // namespace camsim::mcb100
