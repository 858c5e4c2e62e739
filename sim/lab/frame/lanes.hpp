// What the analyser draws: a pin's edges, a bus's values, and the bytes on a host's port.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "sim/lab/frame/frame_capture.hpp"

namespace camsim::lab {

/// Edges that are closer than a column make one run: its first, its last, and the level after.
using Run = std::array<std::int64_t, 3>;

/// Returns the runs of each of `pins`, by its bit. The first run is the level at the start.
std::array<std::vector<Run>, 64> runs_of(const FrameCapture& frame, PinMask pins, Span span,
                                         Time column);

/// Several pins, read as one.
struct Lane {
  enum class Kind { bus, i2c, serial };

  std::string name;
  std::string description;
  Kind kind;
  std::vector<BoardPin> pins;  ///< From the lowest bit; or SCL and SDA; or the one wire.

  PinMask mask() const;
};

/// Returns a lane for the board's video data, and one for each direction of its host's buses.
std::vector<Lane> lanes_of(const Board& board);
/// The pins on which a host talks to the board.
PinMask port_pins(const Board& board);

/// A stretch of a lane. It has no text if it is too busy to be told apart.
struct Word {
  Span span;
  std::string text;
};

/// A serial lane is read at `baud`, with 8 data bits and no parity.
std::vector<Word> words_of(const FrameCapture& frame, const Lane& lane, Span span, Time column,
                           int baud);

}  // namespace camsim::lab
