// Decides which rows a chart of a waveform file has, in which order, and what they are called.
#pragma once

#include "sim/wave/judge/selection.hpp"

namespace camsim::wave {

struct RowChoice {
  /// More would be unreadable on a page. No board has as many pins.
  static constexpr std::size_t most_rows = 100;

  struct Row {
    std::string name;        ///< Distinct, and with no more scopes than that takes.
    std::vector<int> wires;  ///< One, or those of a bus with the most significant first.
    Signal::Kind kind;
  };

  std::vector<Row> rows;
  /// The wires of `Locator::pin_names`, or -1.
  std::vector<int> raster_wires;
  Selection selection;
};

/// The signals that `request` selects, in the order of its `pins`, and under the names that its
/// `map` gives them. Throws InputError if there are none, or more than `most_rows`.
RowChoice choose_rows(const Reader& reader, const Request& request, bool splits_vectors);

}  // namespace camsim::wave
