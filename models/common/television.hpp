// The two interlaced television standards, as numbers with tolerances (ITU-R BT.470).
#pragma once

#include <string_view>

#include "models/common/time.hpp"

namespace camsim {

/// A time, and by how much it may fall short or run over.
struct Toleranced {
  Time nominal;
  Time below;
  Time above = below;

  constexpr Time minimum() const { return nominal - below; }
  constexpr Time maximum() const { return nominal + above; }
};

struct Television {
  std::string_view name;
  int lines;  ///< Per frame, and so half lines per field.
  Toleranced line;
  Toleranced blanking;
  Toleranced front_porch;
  Toleranced sync;
  Toleranced equalising;
  Toleranced broad;
  int pulses_per_group;  ///< Equalising, broad, equalising: one pulse each half line.
  int odd_field_start;   ///< Half lines from the start of line 1 to the first equalising pulse.
  int blanked_half_lines;
  int blanked_half_lines_leeway;

  /// Returns the half lines since the field began, for a half line counted from the start of line
  /// 1.
  constexpr int half_line_in_field(int half_line) const {
    return (half_line - odd_field_start) % lines;
  }
  /// Returns whether a half line, counted from the start of line 1, lies in the odd field.
  constexpr bool in_odd_field(int half_line) const {
    return (half_line - odd_field_start) / lines % 2 == 0;
  }
};

inline constexpr Television eia{
    .name = "EIA",
    .lines = 525,
    .line = {Time(63'555'556), 64ns},
    .blanking = {10'900ns, 200ns},
    .front_porch = {1'500ns, 230ns, 720ns},
    .sync = {4'700ns, 100ns},
    .equalising = {2'300ns, 100ns},
    .broad = {27'100ns, 100ns},
    .pulses_per_group = 6,
    .odd_field_start = 0,
    .blanked_half_lines = 40,
    .blanked_half_lines_leeway = 2,
};

inline constexpr Television ccir{
    .name = "CCIR",
    .lines = 625,
    .line = {64'000ns, 64ns},
    .blanking = {12'050ns, 350ns, 250ns},
    .front_porch = {1'650ns, 450ns, 150ns},
    .sync = {4'700ns, 200ns},
    .equalising = {2'350ns, 100ns},
    .broad = {27'300ns, 200ns},
    .pulses_per_group = 5,
    .odd_field_start = -5,
    .blanked_half_lines = 50,
    .blanked_half_lines_leeway = 0,
};

}  // namespace camsim
