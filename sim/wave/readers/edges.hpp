// The edges of some of a file's wires. Repeated values are dropped, and pulses of no width are
// reported apart from the edges.
#pragma once

#include <functional>
#include <span>
#include <unordered_map>

#include "sim/wave/readers/reader.hpp"

namespace camsim::wave {

struct Edge {
  Time at;
  int pin;  ///< The index in the list of wires that was asked for.
  Level level;
  Level was;

  bool rises() const { return was == Level::low && level == Level::high; }
  bool falls() const { return was == Level::high && level == Level::low; }
};

/// A pulse of no width: within one moment, a pin left a level and came back to it.
struct Glitch {
  Time at;
  int pin;
  Level level;  ///< In the pulse.
};

struct GlitchCount {
  Tick count = 0;
  Time first = never;
};

class Edges {
 public:
  /// A wire of -1 is a pin that the file lacks, and a wire may be an `inverse_of` another. Every
  /// pin starts out unknown.
  Edges(Reader& reader, const std::vector<int>& wires);

  /// The next edge, or null at the end of the file.
  const Edge* peek() { return next_ != last_ || refill() ? next_ : nullptr; }
  void pop() { ++next_; }

  /// The edges that are already read, from the next one on.
  std::span<const Edge> at_hand() const { return {next_, last_}; }
  void skip_to(const Edge* edge) { next_ = edge; }

  template <typename Visit>
  void for_each(Visit visit) {
    for (const Edge* edge = peek(); edge != nullptr; pop(), edge = peek()) visit(*edge);
  }

  /// A pin's glitches in what has been read, which is at least all up to the next edge.
  GlitchCount glitches(int pin) const;
  /// Makes `glitches` count only those from `from` to `to`. Call it before the first `peek`.
  void count_glitches_within(Time from, Time to) { counted_ = {from, to}; }
  /// Calls `visit` for every glitch in order of time, as the file is read: ahead of the edges.
  void on_glitch(std::function<void(const Glitch&)> visit) { visit_glitch_ = std::move(visit); }

 private:
  struct Pin {
    Level level = Level::unknown;
    Time changed = never;
    Edge* edge = nullptr;  ///< Its edge at `changed`.
    int next_on_wire = -1;
    bool inverted = false;
  };

  /// Kept for a pin that has changed more than once in a moment.
  struct Restless {
    Time moment = never;
    unsigned levels_held = 0;  ///< One bit for each level since that moment's last glitch.
    GlitchCount glitches;
  };

  bool refill();

  void apply_changes();
  [[gnu::cold]] void change_again(int pin, Level level);
  void invert_batch();

  Reader& reader_;
  std::vector<int> first_pin_of_wire_;
  std::vector<Pin> pins_;
  std::vector<Change> changes_;
  std::size_t applied_ = 0;
  std::vector<Edge> edges_;
  const Edge* next_ = nullptr;
  Edge* last_ = nullptr;  ///< Just past the batch.
  std::unordered_map<int, Restless> restless_;
  std::pair<Time, Time> counted_{Time::zero(), never};
  std::function<void(const Glitch&)> visit_glitch_;
  bool has_undone_edges_ = false;
  bool has_inverted_ = false;
  bool ended_ = false;
};

}  // namespace camsim::wave
