// The cells of a CSV file, as instruments and spreadsheets write them.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "sim/wave/readers/reader.hpp"

namespace camsim::wave {

using Cells = std::vector<std::string_view>;

bool is_csv_comment(std::string_view line);
char separator_in(std::string_view line);

/// Gives the cells of `line` without their blanks and quotes. Drops the empty ones at its end.
void split_row(std::string_view line, char separator, Cells& cells);

/// The finite number in `cell`, which may have a decimal point or a decimal comma.
std::optional<double> number_in(std::string_view cell);

/// The level in `cell`: a digit of VHDL, or "1.0" and "TRUE", which spreadsheets make of 1.
std::optional<Level> level_in(std::string_view cell);

/// A number, or an ISO 8601 date and time as seconds. One double could not hold a date's
/// nanoseconds.
struct Stamp {
  double whole;
  double fraction;

  static std::optional<Stamp> in(std::string_view cell);
  double operator-(const Stamp& other) const {
    return (whole - other.whole) + (fraction - other.fraction);
  }
};

}  // namespace camsim::wave
