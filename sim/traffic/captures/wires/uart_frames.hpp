// The frames that a serial line's edges make at one bit time, and how well they fit it.
#pragma once

#include <span>

#include "sim/traffic/captures/wires/wire_decoder.hpp"

namespace camsim::traffic {

struct UartEdges {
  std::span<const Time> times;  ///< The line falls at the even places, and rises at the odd ones.
  Time known_until;
  UartWord word;
  Sampling sampling;
};

struct UartFrame {
  Time at;
  Byte value;
  Uart::Damage damage;
};

/// Costs are roughly the negative logarithms of probabilities, so that they add up.
struct UartFit {
  static constexpr double frame_cost = 3;

  double cost = 0;
  double timing_cost = 0;  ///< The part of it for edges that miss the bits' boundaries.
  std::size_t next = 0;    ///< The first fall that has not been read.
  bool is_cut = false;     ///< The frame at `next` has not ended by `known_until`.
  int frames = 0;
  int damaged = 0;
  int edges = 0;
  int single_bits = 0;     ///< Pulses of one bit, which half the rate cannot have.
  int rich_frames = 0;     ///< Those with several pulses, which a glitch cannot pass for.
  double uneven_gaps = 0;  ///< The first counts less, as the sender may have two stop bits.
  Tally glitches;
  /// The fall after the last of the leading frames that have no flaw, if they prove the rate.
  std::size_t proven_until = 0;
  /// The bit time that the edges show, as a multiple of the one that was tried.
  double stretch = 1;
};

/// Reads the frames that start from the fall `first` to before `last`, with bits of `bit`
/// picoseconds. Each bit has the level that the line has for most of it, so a glitch changes none.
/// Gives up once the cost is above `most_cost`.
UartFit fit_frames(const UartEdges& line, std::size_t first, std::size_t last, double bit,
                   double most_cost = 1e30, std::vector<UartFrame>* frames = nullptr);

}  // namespace camsim::traffic
