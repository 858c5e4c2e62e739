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
  /// For an oscilloscope's pod "D15-D8", a bus whose bits are channels: the lowest one's number.
  std::optional<int> first_channel = {};

  /// Sets `kind` and the members below it, from the label, the note and the first cells.
  void classify(const Cells& first_cells);

  /// Replaces the last row's `levels`, most significant first, with those that `cell` stands for.
  void decode(std::string_view cell, const std::optional<Threshold>& threshold,
              std::span<Level> levels);
};

/// How many volts one `unit` is: "V", "Volt", "(mV)" and the like. Empty for other words.
std::optional<double> volts_in(std::string_view unit);

}  // namespace camsim::wave
