#pragma once

#include <fmt/core.h>

#include <string>
#include <vector>

#include "models/common/time.hpp"

namespace camsim::traffic {

using Notes = std::vector<std::string>;

/// Counts what a note will tell of.
struct Tally {
  Tick count = 0;
  Time first = {};

  void add(Time at, Tick more = 1) {
    if (count == 0) first = at;
    count += more;
  }
  /// Adds "WHAT: 3, the first at 0.125000 s", unless there were none.
  void report(Notes& notes, std::string_view what) const {
    if (count == 0) return;
    notes.push_back(fmt::format("{}: {}, {}at {:.6f} s", what, count, count > 1 ? "the first " : "",
                                to_seconds(first)));
  }
};

}  // namespace camsim::traffic
