// What turns the edges of a few lines into events.
#pragma once

#include <deque>

#include "sim/traffic/captures/capture.hpp"
#include "sim/traffic/captures/tally.hpp"

namespace camsim::traffic {

/// How a capture's edges were taken.
struct Sampling {
  /// The time between samples, or the tick of an exact file.
  Time period;
  /// Whether pulses of one `period` are real, as in a simulator's dump.
  bool is_exact;
  /// A step on which all the opening edges lie. It may be a period that the file does not state.
  Time grid;
  std::optional<Time> glitch;  ///< The user's limit.

  bool is_one_sample(Time width) const { return !is_exact && width < period + period / 2; }
};

class WireDecoder {
 public:
  enum class Urgency {
    none,
    pressed,  ///< Other events pile up behind this decoder's, so it must not wait for more edges.
    ended,
  };

  virtual ~WireDecoder() = default;

  /// Gives each line its level at time 0, before any edge.
  virtual void begin(int line, bool high) = 0;
  virtual void take(int line, Time at, bool high) = 0;
  /// Decodes what it can, now that it has all the edges up to `now`.
  virtual void catch_up(Time now, Urgency urgency) = 0;
  /// No event that is yet to be decoded is earlier than this, or than the last `now`.
  virtual Time undecided_from() const = 0;
  virtual void add_notes(Notes& notes) const = 0;

  std::deque<Event> events;  ///< In order. The caller takes them from the front.
};

}  // namespace camsim::traffic
