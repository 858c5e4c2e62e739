// One column of a CSV file: what it holds, and its cells as levels.
#pragma once

#include <span>
#include <string>

#include "sim/wave/readers/csv_cells.hpp"

namespace camsim::wave {

struct Column {
  enum class Kind { logic, bus, analogue, text };

  std::size_t index;
  std::string label;
  /// "HEX" or "mV", from a row of its own or from the label.
  std::string note = {};

  Kind kind = Kind::logic;
  int width = 1;
  int radix = 16;
  double volts_per_unit = 1;

  /// Sets the four above, from the note and from the first cells.
  void classify(const Cells& first_cells);

  /// `levels` holds the last row's, most significant first.
  void decode(std::string_view cell, const std::optional<Threshold>& threshold,
              std::span<Level> levels);
};

/// For "V", "Volt", "(mV)" and the like.
std::optional<double> volts_in(std::string_view unit);

}  // namespace camsim::wave
