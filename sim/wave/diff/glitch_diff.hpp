// Pairs the pulses of no width in two files, and keeps those that only one of them has.
#pragma once

#include <deque>
#include <map>

#include "sim/wave/diff/finding.hpp"

namespace camsim::wave {

class GlitchDiff {
 public:
  explicit GlitchDiff(Time tolerance) : tolerance_(tolerance) {}

  /// Takes the next glitch of either file, in order of time. One that is not `judged` lies outside
  /// the comparison, and counts only as a partner.
  void add(int side, std::size_t pin, Level level, const Place& place, bool judged);

  /// The glitches without partners, by pin.
  std::map<std::size_t, std::vector<Finding>> finish();
  /// The furthest that a glitch of the pin lay from its partner.
  Time largest_move(std::size_t pin) { return largest_moves_[pin]; }

 private:
  struct Waiting {
    Place place;
    int side;
    Level level;
    bool judged;
  };

  void record(std::size_t pin, const Waiting& glitch);

  Time tolerance_;
  std::map<std::size_t, std::deque<Waiting>> waiting_;
  std::map<std::size_t, std::vector<Finding>> findings_;
  std::map<std::size_t, Time> largest_moves_;
};

}  // namespace camsim::wave
