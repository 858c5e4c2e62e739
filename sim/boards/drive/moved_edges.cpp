#include "sim/boards/drive/moved_edges.hpp"

#include <algorithm>
#include <bit>
#include <climits>
#include <utility>

namespace camsim {

PinMask EdgeMoves::pins() const {
  PinMask moved = 0;
  for (int pin = 0; pin < std::ssize(delays); ++pin)
    moved = with_level(moved, mask_of(pin), delays[pin] != std::array<Time, 2>{});
  return moved;
}

EdgeMoves EdgeMoves::operator+(const EdgeMoves& other) const {
  EdgeMoves sum = *this;
  for (std::size_t pin = 0; pin < delays.size(); ++pin) {
    for (const int level : {0, 1}) sum.delays[pin][level] += other.delays[pin][level];
  }
  return sum;
}

// Clock edges are rounded to picoseconds. One that is moved onto another must meet it every time.
MovedEdges::MovedEdges(const EdgeMoves& moves, SampleSink& sink)
    : lanes_{{~moves.pins()}}, rounding_(4), sink_(sink) {
  for (PinMask rest = moves.pins(); rest != 0; rest &= rest - 1) {
    const int pin = std::countr_zero(rest);
    lanes_.push_back({mask_of(pin), moves.delays[pin]});
    lead_ = std::max({lead_, -moves.delays[pin][0], -moves.delays[pin][1]});
  }
}

MovedEdges::MovedEdges(PinMask pins, Time delay, SampleSink& sink)
    : lanes_{{.pins = ~pins, .keeps_all = true}, {pins, {delay, delay}}},
      lead_(-1),
      rounding_(0),
      sink_(sink) {}

void MovedEdges::start(const Sample& first) {
  given_ = first.levels;
  for (Lane& lane : lanes_) lane.queue.push(lane.last_edge = first.at, first.levels);
}

void MovedEdges::take(std::span<const Sample> samples) {
  if (samples.empty()) return;
  if (!given_) start(samples.front());
  for (Lane& lane : lanes_) {
    for (PinMask before = *given_; const Sample& sample : samples) {
      if (lane.takes(std::exchange(before, sample.levels), sample.levels)) plan(lane, sample);
    }
  }
  given_ = samples.back().levels;
  release(samples.back().at - lead_);
}

void MovedEdges::plan(Lane& lane, const Sample& sample) {
  lane.last_edge = std::max(lane.last_edge, sample.at + lane.delay_of(sample.levels));
  lane.queue.push(lane.last_edge, sample.levels);
}

void MovedEdges::take_repeat(const Repeat& repeat) {
  if (repeat.period != period_ &&
      std::ranges::any_of(lanes_, [](const Lane& lane) { return lane.queue.has_cycles(); }))
    return SampleSink::take_repeat(repeat);
  period_ = repeat.period;
  if (!given_) start(repeat.sample(0, 0));
  for (Lane& lane : lanes_) {
    PinMask before = *given_;
    for (int pass = 0; pass < repeat.passes && !plan_cycle(lane, before, repeat, pass); ++pass) {
      for (int step = 0; step < repeat.steps(); ++step) {
        const Sample sample = repeat.sample(pass, step);
        if (lane.takes(std::exchange(before, sample.levels), sample.levels)) plan(lane, sample);
      }
    }
  }
  given_ = repeat.cycle.back().levels;
}

/// Plans all passes from `first_pass` on as one cycle, unless that pass differs from the later
/// ones.
bool MovedEdges::plan_cycle(Lane& lane, PinMask before, const Repeat& repeat, int first_pass) {
  const Period& period = repeat.period;
  const Repeat::Step& opening = repeat.cycle.front();
  const PinMask closing = repeat.cycle.back().levels;
  auto& edges = cycle_;
  int count = 0;
  for (PinMask last = closing; const auto& [at, levels] : repeat.cycle) {
    if (lane.takes(std::exchange(last, levels), levels))
      edges[count++] = {period.after(at, first_pass) + lane.delay_of(levels), levels & lane.pins};
  }
  const bool opens_alike =
      lane.takes(before, opening.levels) == lane.takes(closing, opening.levels);
  if (count == 0) {
    if (!opens_alike) plan(lane, repeat.sample(first_pass, 0));
    return true;
  }
  if (!opens_alike) return false;

  // An edge cannot overtake the one before it. For the first, that is the last of the pass before.
  const Time first_edge = std::max(lane.last_edge, edges[0].at.whole);
  ExactTime latest = period.before(edges[count - 1].at);
  for (int n = 0; n < count; ++n) edges[n].at = latest = std::max(latest, edges[n].at);
  if (edges[0].at.whole != first_edge) return false;

  const int passes = repeat.passes - first_pass;
  lane.queue.push(std::span(edges).first(count), passes, period);
  lane.last_edge = period.after(latest, passes - 1).whole;
  return true;
}

inline const EdgeQueue::Change& MovedEdges::next_change() const {
  const EdgeQueue::Change* next = &lanes_.front().queue.front();
  for (const Lane& lane : std::span(lanes_).subspan(1)) {
    if (lane.queue.front().at < next->at) next = &lane.queue.front();
  }
  return *next;
}

/// Applies the changes that come as one with a change `at` this time. Returns their lanes' pins.
inline PinMask MovedEdges::merge_moment(Time at) {
  PinMask touched = 0;
  for (Lane& lane : lanes_) {
    for (EdgeQueue& queue = lane.queue; queue.front().at.whole <= at + rounding_;
         queue.pop(period_)) {
      levels_ = (levels_ & ~lane.pins) | (queue.front().levels & lane.pins);
      touched |= lane.pins;
    }
  }
  return touched;
}

void MovedEdges::release(Time before) {
  before -= rounding_;
  for (const auto* next = &next_change(); next->at.whole < before; next = &next_change()) {
    const ExactTime at = next->at;
    if (next->times > 2 && begins_pass(at.whole) && release_repeat(at, before)) continue;
    merge_moment(at.whole);
    out_.push_back({at.whole, levels_});
  }
  // A sink may be holding a repeat back.
  if (out_.empty() && last_repeated_) out_.push_back(*last_repeated_);
  last_repeated_.reset();
  hand_over();
  for (Lane& lane : lanes_) lane.queue.tidy();
}

/// The pins that are not moved change their ways most often, and do so between two of their passes.
/// A repeat that begins with one of those can last until then.
bool MovedEdges::begins_pass(Time at) const {
  const EdgeQueue::Change& unmoved = lanes_.front().queue.front();
  return unmoved.times == 1 || (unmoved.step == 0 && unmoved.at.whole <= at + rounding_);
}

void MovedEdges::hand_over() {
  if (!out_.empty()) sink_.take(out_);
  out_.clear();
}

/// Merges the lanes for one period from `start`. If later periods are sure to come out the same,
/// they go with it as a repeat. Returns false, having done nothing, if there is no time for two.
bool MovedEdges::release_repeat(ExactTime start, Time before) {
  const ExactTime end = period_.after(start);
  const auto takes_part = [&](const Lane& lane) { return lane.queue.front().at < end; };
  int passes = INT_MAX;
  for (Lane& lane : lanes_) {
    const EdgeQueue& queue = lane.queue;
    lane.step_at_start = queue.front().step;
    lane.times_at_start = takes_part(lane) ? queue.front().times : 0;
    if (takes_part(lane)) passes = std::min(passes, queue.passes_left());
    before = std::min(
        before, (takes_part(lane) ? queue.after_cycle() : queue.front().at.whole) - rounding_);
  }
  if (passes < 2 || period_.after(end).whole >= before) return false;

  auto& cycle = cycle_;
  std::size_t steps = 0;
  PinMask opening_pins = 0;
  bool is_sure = true;
  ExactTime at = start;
  for (; at < end && steps < cycle.size(); at = next_change().at) {
    is_sure = is_sure && merges_alike(at);
    const PinMask touched = merge_moment(at.whole);
    if (steps == 0) opening_pins = touched;
    cycle[steps++] = {at, levels_};
  }
  const bool is_steady = is_sure && at == end &&
                         ((cycle[0].levels ^ levels_) & ~opening_pins) == 0 &&
                         std::ranges::all_of(lanes_, &Lane::has_made_one_pass);
  if (!is_steady) {
    for (const Repeat::Step& step : std::span(cycle).first(steps))
      out_.push_back({step.at.whole, step.levels});
    // Rounding decides in every later period too, for as long as these cycles last.
    for (; !is_sure && at.whole < before; at = next_change().at) {
      merge_moment(at.whole);
      out_.push_back({at.whole, levels_});
    }
    return true;
  }

  const Time room = before - cycle[steps - 1].at.whole - Time(1);
  const Time longest_pass = period_.length.whole + Time(1);
  if ((passes - 1) * longest_pass > room) passes = static_cast<int>(1 + room / longest_pass);
  const Period skipped = period_.times(passes - 1);
  for (Lane& lane : lanes_) {
    if (lane.times_at_start > 0) lane.queue.skip(passes - 1, skipped);
  }
  hand_over();
  last_repeated_ = {skipped.after(cycle[steps - 1].at).whole, levels_};
  sink_.take_repeat({std::span(cycle).first(steps), period_, passes});
  return true;
}

/// Whether the same changes come as one with a change `at` this time, however the times are
/// rounded.
inline bool MovedEdges::merges_alike(ExactTime at) const {
  return std::ranges::none_of(lanes_, [&](const Lane& lane) {
    return lane.queue.has_change_between(at + rounding_, at + (rounding_ + Time(1)));
  });
}

}  // namespace camsim
