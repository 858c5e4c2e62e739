// Finds room for a chart's dimensions, in lanes between its rows, so that no two overlap.
#pragma once

#include "sim/wave/chart/chart.hpp"

namespace camsim::wave {

/// What the layout must know of a format. Lengths are in pixels, from the plot's left border.
struct Sheet {
  double width;
  double font_size;
  /// The room that a label needs to either side.
  double padding;
  std::function<double(Time)> x_of;
};

struct PlacedDimension {
  /// A shorter arrow has its heads outside, on tails of length `tail`.
  static constexpr double shortest_arrow = 20;
  static constexpr double tail = 11;

  struct End {
    double x;
    std::optional<int> row;  ///< Where its extension line leads.
    bool is_open;            ///< Its moment lies beyond the chart, at whose border it stops.
  };

  End left, right;
  /// It lies above this row, in a lane that counts upwards from 0. Some lanes may stay empty.
  int row;
  int lane = 0;
  std::vector<std::string> lines = {};  ///< The label's.
  double label_left = 0;
  double label_right = 0;
  bool is_broken = false;
  bool is_automatic = false;

  bool is_short() const { return right.x - left.x < shortest_arrow; }
  bool has_label_inside() const { return label_left > left.x && label_right < right.x; }
};

/// Places all of the chart's own dimensions, and the automatic ones that fit. `rows` are the
/// chart's, as they are drawn.
std::vector<PlacedDimension> place_dimensions(const Chart& chart,
                                              const std::vector<Chart::Row>& rows,
                                              const Sheet& sheet);

}  // namespace camsim::wave
