// An output node with no noise of its own, and the double sampler behind it. It remembers what one
// pass of the pixel clocks has done to it, and can do the same for a whole line at once.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "models/common/repeat.hpp"

namespace camsim::imaging {

class SampledNode {
 public:
  /// The node holds up to `capacity` electrons. During a reset it looks like `level_in_reset`.
  SampledNode(int capacity, int level_in_reset)
      : capacity_(capacity), level_in_reset_(level_in_reset) {}

  /// Adds a packet.
  void receive(int packet) {
    electrons_ = std::min(electrons_ + packet, capacity_);
    ++pass_.packets;
    note(Event::packet);
  }
  /// Adds several packets in turn, which are no part of a pass.
  void receive(std::span<const int> packets);
  /// Empties the node.
  void empty() { electrons_ = 0, note(Event::emptying); }
  /// Says whether the reset's pulse is on, and so hides the charge.
  void set_reset(bool active) { is_in_reset_ = active; }
  /// The output as a charge, in electrons.
  int level() const { return is_in_reset_ ? level_in_reset_ : electrons_; }
  /// Takes the first of a pixel's two samples.
  void sample_reference() {
    reference_ = level();
    note(is_in_reset_ ? Event::reference_in_reset : Event::reference);
  }
  /// Takes the second, and returns their difference.
  int sample_signal() {
    ++pass_.signals;
    note(is_in_reset_ ? Event::signal_in_reset : Event::signal);
    return pass_.last_signal = level() - reference_;
  }

  /// Begins to remember a pass of at most `Repeat::most_steps` moments.
  void begin_pass() { pass_ = {.electrons = electrons_, .reference = reference_}; }
  /// How many packets have come in the pass.
  int packets_in_pass() const { return static_cast<int>(pass_.packets); }
  /// Does `passes` more times what was done in the pass, with these `packets` in turn.
  void repeat_pass(int passes, std::span<const int> packets);
  /// What the pass's `n`th call of `sample_signal` has given in each of those.
  const int* repeated_signals(int n) const { return &signals_[std::size_t{1} * n * passes_]; }

 private:
  enum class Event : std::uint8_t {
    packet,
    emptying,
    reference,
    reference_in_reset,
    signal,
    signal_in_reset
  };
  static constexpr int most_events_in_moment = 5;

  struct Pass {
    int electrons = 0, reference = 0;  ///< As it began.
    std::size_t events = 0;
    unsigned packets = 0, signals = 0;  ///< They may wrap round where no pass is ever begun.
    int last_signal = 0;
  };

  void note(Event event) {
    if (pass_.events < events_.size()) events_[pass_.events++] = event;
  }
  std::span<const Event> events() const { return {events_.data(), pass_.events}; }
  const int* sorted_by_step(std::span<const int> packets, int steps);
  void find_starts(std::span<const int> packets, const int* by_step, int steps);

  int capacity_;
  int level_in_reset_;
  int electrons_ = 0;
  int reference_ = 0;
  bool is_in_reset_ = false;
  std::array<Event, most_events_in_moment * Repeat::most_steps> events_{};
  Pass pass_;

  // Rows with one value for each pass. The first two have another, for the time after the last.
  int passes_ = 0;
  std::vector<int> nodes_, references_, signals_, by_step_;
};

}  // namespace camsim::imaging
