// Finds the rate that explains a stretch of a serial line best.
#pragma once

#include "sim/traffic/captures/wires/uart_frames.hpp"

namespace camsim::traffic {

struct LineRate {
  int baud;    ///< As users are told.
  double bit;  ///< In picoseconds, as measured.

  static LineRate of(int baud) { return {baud, 1e12 / baud}; }
};

struct BaudSearch {
  const UartEdges& line;
  /// The rate so far, which is kept unless another is clearly better.
  LineRate present;
  /// The board's rate, and those that either line has had.
  std::span<const LineRate> known;
  /// The other line's rate, which breaks a tie.
  std::optional<int> other_side = {};
  /// Then the line has not yet had the present rate, and leaves it more easily.
  bool is_first_burst = false;

  /// For the frames that start from the fall `first` to before `last`. The edges from there to
  /// `ahead` say whether the line goes on at that rate.
  LineRate best(std::size_t first, std::size_t last, std::size_t ahead) const;
};

}  // namespace camsim::traffic
