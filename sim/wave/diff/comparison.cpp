#include "sim/wave/diff/comparison.hpp"

#include <fmt/format.h>

#include "sim/base/progress.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/diff/glitch_diff.hpp"

namespace camsim::wave {
namespace {

class Comparison {
 public:
  Comparison(Side (&sides)[2], const DiffOptions& options, DiffResult& result)
      : sides_(sides),
        options_(options),
        result_(result),
        pins_(result.pairing.count(Signal::Kind::logic), {result.tolerance, result.slack}),
        glitches_(result.tolerance),
        first_value_(first_compared + static_cast<int>(pins_.size())),
        stop_(std::min(sides[0].stop(), sides[1].stop())),
        may_end_early_(result.aligned_at || options.overlap_only) {
    const bool rounded = result.files[0]->rounds_reals() || result.files[1]->rounds_reals();
    for (std::size_t n = pins_.size(); n < result.pairing.pairs.size(); ++n)
      values_.emplace_back(result.pairing.pairs[n].kind, result.tolerance, rounded);
  }

  void take_first_levels() {
    for (int pin = 0; pin < Locator::pin_count && result_.aligned_at; ++pin)
      result_.locator.follow(pin, {result_.start, pin, sides_[0].held(pin).level, Level::unknown});
    const Place place = result_.locator.place(result_.start);
    for (int pin = first_compared; pin < first_value_; ++pin)
      pins_[pin - first_compared].start({sides_[0].held(pin), sides_[1].held(pin)}, place);
    for (const int side : {0, 1}) {
      for (int pin = first_value_; pin < first_value_ + std::ssize(values_); ++pin) {
        if (sides_[side].held(pin).level != Level::unknown &&
            pair_of(pin).kind != Signal::Kind::event)
          values_[pin - first_value_].add(side, value_of(side, pin), place);
      }
    }
  }

  /// Stops where the window or either file ends.
  void run() {
    Progress progress("comparing");
    const bool may_share_times = !sides_[1].is_corrected();
    Time times[] = {sides_[0].next_time(), sides_[1].next_time()};
    for (Tick next_report = 1 << 20;;) {
      if (times[0] == times[1] && may_share_times) {
        skip_shared_edges();
        for (const int side : {0, 1}) times[side] = sides_[side].next_time();
      }
      const int side = times[1] < times[0] ? 1 : 0;
      const bool other_has_ended = times[1 - side] == never && times[side] > sides_[1 - side].end();
      if (times[side] == never || times[side] > stop_ || other_has_ended) break;
      if (next_glitch_time() < times[side]) take_glitches(times[side] - Time(1), never);
      Edge edge = sides_[side].edge();
      edge.at = times[side];
      sides_[side].pop();
      feed(side, edge);
      times[side] = sides_[side].next_time();
      if (++result_.edges >= next_report) {
        next_report += 1 << 20;
        progress.show(result_.files[0]->progress());
      }
    }
    result_.end = stop_;
    for (const int side : {0, 1}) {
      if (times[side] == never) result_.end = std::min(result_.end, sides_[side].end());
    }
  }

  /// Looks past the end for the partners of the last edges. Then it reads the rest of the longer
  /// file, since one that is truncated or malformed must not pass.
  void read_on() {
    const Time last_judged = may_end_early_ ? result_.end : stop_;
    last_edge_ = result_.end;
    for (;;) {
      const int side = sides_[1].next_time() < sides_[0].next_time() ? 1 : 0;
      const Time at = sides_[side].next_time();
      if (at == never) break;
      // A pulse of the other file may begin a tolerance after the end, and last as long again.
      const bool is_near = at - result_.end <= 2 * result_.tolerance;
      if (at > stop_ && !is_near) break;
      if (next_glitch_time() < at) take_glitches(at, last_judged);
      const Edge edge = sides_[side].edge();
      sides_[side].pop();
      if (at <= stop_) last_edge_ = at;
      if (is_near && edge.pin >= first_compared) keep_later(side, edge, at);
    }
    take_glitches(never, last_judged);
  }

  void finish() {
    const Ending ending = find_ending();
    drop_unwritten_values();
    std::map<std::size_t, std::vector<Finding>> glitches = glitches_.finish();
    bool has_pulse_after_end = false;
    std::vector<Excused> excused;
    for (std::size_t n = 0; n < pins_.size(); ++n) {
      const auto found = later_.find(n);
      std::span<const PinDiff::LaterEdge> later;
      if (found != later_.end()) later = found->second;
      const auto partners = static_cast<std::ptrdiff_t>(pins_[n].finish(ending, later));
      const auto is_in_window = [&](const PinDiff::LaterEdge& edge) { return edge.at <= stop_; };
      if (std::ranges::count_if(later, is_in_window) >= partners + 2) has_pulse_after_end = true;
      const auto its_glitches = glitches.extract(n);
      report_pin(n, its_glitches ? its_glitches.mapped() : std::vector<Finding>());
      excused.emplace_back(pins_[n].excused()).add_move(glitches_.largest_move(n));
    }
    for (std::size_t n = pins_.size(); n < result_.pairing.pairs.size(); ++n) {
      const std::string& name = result_.pairing.pairs[n].name;
      ValueDiff& value = values_[n - pins_.size()];
      value.finish(ending);
      excused.push_back(value.excused());
      if (value.finding().count > 0) result_.differing.push_back({name, n, {}, 0, value.finding()});
    }
    for (auto* list : {&result_.differing, &result_.glitches})
      std::ranges::stable_sort(*list, {}, [](const auto& pin) { return pin.first().at; });
    for (const int side : {0, 1}) {
      if (!sides_[side].lost_glitches_since(result_.start)) continue;
      result_.pairing.add_gap(side, "too many pulses of no width to pair in " + file_name(side),
                              "");
    }
    report_end(has_pulse_after_end);
    if (!excused.empty()) report_excused(excused);
  }

 private:
  const Pairing::Pair& pair_of(int pin) const {
    return result_.pairing.pairs[pin - first_compared];
  }
  const std::string& value_of(int side, int pin) {
    return sides_[side].value(pair_of(pin).wires[side]);
  }
  std::string file_name(int side) const { return result_.files[side]->path().string(); }

  void feed(int side, const Edge& edge) {
    if (edge.pin < Locator::pin_count) return result_.locator.follow(edge.pin, edge);
    if (edge.pin == aligning_pin) return;
    const Place place = result_.locator.place(edge.at);
    if (edge.pin < first_value_)
      return pins_[edge.pin - first_compared].add(side, edge.level, place);
    values_[edge.pin - first_value_].add(side, value_of(side, edge.pin), place);
  }

  void keep_later(int side, const Edge& edge, Time at) {
    constexpr std::size_t most_kept = 1024;
    if (edge.pin >= first_value_)
      return values_[edge.pin - first_value_].add_partner(side, value_of(side, edge.pin), at);
    std::vector<PinDiff::LaterEdge>& later = later_[edge.pin - first_compared];
    if (later.size() < most_kept) later.push_back({at, side, edge.level});
  }

  Time next_glitch_time() const {
    return std::min(sides_[0].next_glitch_time(), sides_[1].next_glitch_time());
  }

  /// Pairs the glitches up to `last`. Those after `last_judged` are only partners.
  void take_glitches(Time last, Time last_judged) {
    for (Time at = next_glitch_time(); at != never && at <= last; at = next_glitch_time()) {
      const int side = sides_[0].next_glitch_time() == at ? 0 : 1;
      const Glitch glitch = sides_[side].take_glitch();
      // A correction for drift may put the file's own start a little before time 0.
      const Time time = result_.aligned_at ? at : std::max(at, Time::zero());
      glitches_.add(side, glitch.pin - first_compared, glitch.level, result_.locator.place(time),
                    time >= result_.start && time <= last_judged);
    }
  }

  /// Passes over the edges at hand for as long as both files have the same ones in the same order,
  /// which is most of a long comparison.
  void skip_shared_edges() {
    // A glitch gets its place from the locator, which must not run past it.
    const Time last = std::min(stop_, next_glitch_time());
    const std::span<const Edge> ours = sides_[0].at_hand(last);
    const std::span<const Edge> theirs = sides_[1].at_hand(last);
    const Time origin = sides_[0].origin();
    const Time offset = sides_[1].origin() - origin;
    PinDiff* const pins = pins_.data();
    const std::size_t pin_count = pins_.size();
    auto a = ours.begin();
    auto b = theirs.begin();
    for (; a != ours.end() && b != theirs.end() && a->at + offset == b->at; ++a) {
      const auto n = static_cast<std::size_t>(a->pin - first_compared);
      if (a->pin < Locator::pin_count) {
        result_.locator.follow(a->pin, {a->at - origin, a->pin, a->level, a->was});
      } else if (a->pin == b->pin && a->level == b->level && n < pin_count &&
                 pins[n].take_shared(a->level)) {
        ++b;
      } else {
        break;
      }
    }
    sides_[0].skip_to(std::to_address(a));
    sides_[1].skip_to(std::to_address(b));
    result_.edges += (a - ours.begin()) + (b - theirs.begin());
  }

  Ending find_ending() {
    Ending ending{result_.end, {never, never}, result_.tolerance};
    const bool has_ended[] = {sides_[0].next_time() == never, sides_[1].next_time() == never};
    const bool end_together = has_ended[0] && has_ended[1] && sides_[0].end() == sides_[1].end();
    // A file that was cut from a longer run may have stopped in the middle of its last moment.
    const bool is_cut = result_.aligned_at || (options_.overlap_only && !end_together);
    for (const int side : {0, 1}) {
      if (!has_ended[side] || sides_[side].end() - result_.end > 2 * result_.tolerance) continue;
      const bool shows_end = result_.files[side]->includes_end() && !is_cut;
      ending.last_shown[side] = sides_[side].end() - Time(shows_end ? 0 : 1);
    }
    // The default tolerance is for rounding, which cannot take an edge past an end that both share.
    if (!options_.tolerance && end_together && ending.last_shown[0] == result_.end &&
        ending.last_shown[1] == result_.end)
      ending.reach = Time::zero();
    return ending;
  }

  void drop_unwritten_values() {
    std::vector<Pairing::Pair>& pairs = result_.pairing.pairs;
    std::size_t kept = 0;
    for (std::size_t n = 0; n < values_.size(); ++n) {
      const Pairing::Pair& pair = pairs[pins_.size() + n];
      const int side = sides_[0].lacks_values(pair.wires[0]) ? 0 : 1;
      if (sides_[side].lacks_values(pair.wires[side])) {
        result_.pairing.add_gap(side, "without values in " + file_name(side), pair.name);
        continue;
      }
      std::swap(pairs[pins_.size() + kept], pairs[pins_.size() + n]);
      std::swap(values_[kept++], values_[n]);
    }
    pairs.resize(pins_.size() + kept);
  }

  void report_pin(std::size_t n, const std::vector<Finding>& glitches) {
    const std::string& name = result_.pairing.pairs[n].name;
    std::vector<Finding> findings = pins_[n].findings();
    if (options_.compare_glitches) {
      findings.insert(findings.end(), glitches.begin(), glitches.end());
    } else if (!glitches.empty()) {
      result_.glitches.push_back({name, n, glitches});
    }
    std::ranges::stable_sort(findings, {}, [](const Finding& one) { return one.first.at; });
    if (!findings.empty()) result_.differing.push_back({name, n, findings, pins_[n].others()});
  }

  /// `excused` has an entry for each pair of signals.
  void report_excused(const std::vector<Excused>& excused) {
    const std::vector<Pairing::Pair>& pairs = result_.pairing.pairs;
    const auto furthest = std::ranges::max_element(excused, {}, &Excused::largest_move);
    const Time move = furthest->largest_move;
    int ordinary = 0;
    for (std::size_t n = 0; n < excused.size(); ++n) {
      const std::optional<int> side = excused[n].short_side;
      if (!side) continue;
      result_.unjudged_at_ends.push_back(pairs[n].name);
      // A sound capture also ends between partners, but these are no further apart than its others.
      if (excused[n].unseen_move <= 2 * move + result_.slack) {
        ++ordinary;
        continue;
      }
      result_.pairing.add_gap(
          *side, "with an edge whose partner may lie outside " + file_name(*side), pairs[n].name);
    }
    if (ordinary > 0) {
      result_.caveats.push_back("not judged: the first or last edge of " +
                                count_of(ordinary, "signal"));
    }
    if (options_.tolerance || move == Time::zero()) return;
    // Rounding explains less than a tick, and that is not worth a place in the verdict.
    const Time tick = std::max(result_.files[0]->resolution(), result_.files[1]->resolution());
    (move < tick ? result_.remarks : result_.caveats)
        .push_back(fmt::format("the default tolerance let edges move by up to {}, as on {} "
                               "(--tolerance 0 turns it off)",
                               to_string(move), pairs[furthest - excused.begin()].name));
  }

  void report_end(bool has_pulse_after_end) {
    const auto end_of = [&](int side) {
      return sides_[side].next_time() == never ? std::min(sides_[side].end(), stop_) : stop_;
    };
    const int longer = end_of(0) > end_of(1) ? 0 : 1;
    // Captures of one length by two clocks have not been cut, though one covers more time.
    const Time own_difference = result_.files[0]->end() - result_.files[1]->end();
    const bool only_drift = result_.drift && std::chrono::abs(own_difference) <= result_.tolerance;
    const bool has_more_edges = last_edge_ - result_.end > result_.tolerance || has_pulse_after_end;
    if (may_end_early_ || only_drift) {
      if (!has_more_edges) return;
      result_.caveats.push_back(fmt::format("{} goes on for another {}, with edges",
                                            file_name(longer),
                                            to_string(end_of(longer) - result_.end)));
    } else if (has_more_edges) {
      result_.early_end = fmt::format("{} ends at {}, and may be truncated; {} goes on until {}",
                                      file_name(1 - longer), with_digits(result_.end),
                                      file_name(longer), with_digits(end_of(longer)));
    } else if (end_of(longer) - result_.end > result_.tolerance + result_.slack) {
      result_.remarks.push_back(fmt::format("{} ends at {}; {} then stands still until {}",
                                            file_name(1 - longer), with_digits(result_.end),
                                            file_name(longer), with_digits(end_of(longer))));
    }
  }

  Side (&sides_)[2];
  const DiffOptions& options_;
  DiffResult& result_;
  std::vector<PinDiff> pins_;
  std::vector<ValueDiff> values_;
  GlitchDiff glitches_;
  int first_value_;
  Time stop_;
  bool may_end_early_;
  std::map<std::size_t, std::vector<PinDiff::LaterEdge>> later_;
  Time last_edge_{};  // Of the longer file, within the window.
};

}  // namespace

void compare_sides(Side (&sides)[2], const DiffOptions& options, DiffResult& result) {
  Comparison comparison(sides, options, result);
  comparison.take_first_levels();
  comparison.run();
  comparison.read_on();
  comparison.finish();
}

}  // namespace camsim::wave
