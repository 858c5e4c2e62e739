// One of the two files of a comparison.
#pragma once

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "sim/wave/diff/pin_diff.hpp"
#include "sim/wave/judge/request.hpp"

namespace camsim::wave {

/// A side's pins are the first file's HD, VD and CL, which say where things are; then the pin to
/// align on; then the pins that are compared, and the values.
inline constexpr int aligning_pin = Locator::pin_count;
inline constexpr int first_compared = aligning_pin + 1;

/// The edge that becomes time 0 in both files.
struct Alignment {
  std::string pin;
  bool rising = false;

  std::string_view edge_name() const { return rising ? "rise" : "fall"; }
  Level level_after() const { return rising ? Level::high : Level::low; }
  bool is(const Edge& edge) const {
    return edge.pin == aligning_pin && (rising ? edge.rises() : edge.falls());
  }
};

/// A file's edges. Times that it returns are on the axis that the two files have in common, and
/// times within an `Edge` or a `Glitch` are the file's own.
class Side {
 public:
  Side(Reader& reader, const std::vector<int>& wires, const Window& window);
  Side(const Side&) = delete;

  /// Says that the file's clock reads `offset` at time 0, and gains `rate` seconds a second.
  void correct_clock(double rate, Time offset);
  /// Passes over everything up to and including the window's first moment.
  void start(Locator* locator);
  /// Goes on to the next aligning edge, which becomes time 0. Fails if the window has none.
  void align(const Alignment& alignment);
  /// Takes the file's time 0 for the aligning edge.
  void align_on_start() { is_aligned_ = true; }

  /// A pin's level as `start`, `align` or `pass` left it.
  PinDiff::Held held(int pin) const;
  /// A wire's value as of the last `pop`.
  const std::string& value(int wire) { return values_[wire]; }
  bool lacks_values(int wire) const {
    return reader_.may_lack_values(wire) && !values_.contains(wire);
  }

  /// The time of the next edge, which may be past the window; `never` at the end of the file.
  Time next_time() {
    const Edge* next = edges_.peek();
    return next != nullptr ? common_time(next->at) : never;
  }
  const Edge& edge() { return *edges_.peek(); }

  void pop() {
    for (auto& given = reader_.values(); !given.empty() && given.front().at <= edge().at;
         given.pop_front())
      values_[given.front().wire] = std::move(given.front().text);
    edges_.pop();
  }
  /// Pops the next edge, and keeps its level for `held`.
  void pass() {
    last_edges_[edge().pin] = edge();
    pop();
  }

  /// The edges that are already read, as far as the time `last`.
  std::span<const Edge> at_hand(Time last) const {
    const std::span<const Edge> all = edges_.at_hand();
    const auto time_of = [&](const Edge& edge) { return common_time(edge.at); };
    if (all.empty() || time_of(all.back()) <= last) return all;
    return {all.begin(), std::ranges::upper_bound(all, last, {}, time_of)};
  }
  void skip_to(const Edge* edge) { edges_.skip_to(edge); }

  /// Makes the side queue the glitches of the pins from `first_compared` to before `end_of_pins`.
  void keep_glitches(int end_of_pins);
  /// The time of the first glitch in the queue, which has all up to `next_time`; or `never`.
  Time next_glitch_time() const {
    return glitches_.empty() ? never : common_time(glitches_.front().at);
  }
  Glitch take_glitch();
  /// Whether the queue has overflowed at `time` or later.
  bool lost_glitches_since(Time time) const {
    return last_lost_glitch_ && common_time(*last_lost_glitch_) >= time;
  }

  Time common_time(Time own) const {
    const Time elapsed = own - origin_ - offset_;
    if (excess_ == 0) return elapsed;
    return elapsed - Time(static_cast<Tick>(static_cast<double>(elapsed.count()) * excess_));
  }
  bool is_corrected() const { return excess_ != 0 || offset_ != Time::zero(); }
  /// The file's own time of the aligning edge, or 0.
  Time origin() const { return origin_; }
  /// Where the window ends, or `never`.
  Time stop() const {
    return is_aligned_ && window_.to != never ? common_time(window_.to) : window_.to;
  }
  /// Where the file ends, once `next_time` is `never`.
  Time end() const { return common_time(reader_.end()); }

 private:
  Reader& reader_;
  Window window_;
  Edges edges_;
  std::vector<Edge> last_edges_;
  std::unordered_map<int, std::string> values_;
  std::deque<Glitch> glitches_;
  std::optional<Time> last_lost_glitch_;
  Time origin_{};
  Time offset_{};
  double excess_ = 0;  // The share of the file's time that its clock has gained.
  bool is_aligned_ = false;
};

}  // namespace camsim::wave
