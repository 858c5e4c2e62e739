#include "sim/wave/check/silence.hpp"

#include <algorithm>
#include <utility>

#include "sim/base/duration.hpp"
#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {
namespace {

/// Three pulses make a rhythm. A reset or a trigger has fewer, and rests for good reason.
constexpr Tick changes_of_a_rhythm = 6;
constexpr Tick changes_of_two_pulses = 4;
constexpr Tick changes_of_a_cycle = 3;

// A design waits for its reset or its PLL. What takes much of the dump may be no such wait, and
// what takes most of it is none.
bool is_much_of(Time part, Time whole) { return part > whole / 10; }
bool is_most_of(Time part, Time whole) { return part > whole / 2; }

/// Whether the rule itself says how long its pins may be still.
bool limits_its_own_pauses(const Measurement& measurement) {
  return measurement.kind == Measurement::Kind::period && measurement.counted.empty() &&
         measurement.limits.has_maximum() && std::isinf(measurement.skip_over);
}

std::string that_are(const std::set<std::string>& pins, std::string_view what) {
  return fmt::format("{} {} {}", printable(join({pins.begin(), pins.end()}, ", ")),
                     pins.size() == 1 ? "is" : "are", what);
}

}  // namespace

SilenceWatch::SilenceWatch(const Measurement& measurement, Circuit& circuit, Gauge& gauge)
    : measurement_(measurement), gauge_(gauge) {
  std::set<const Channel*> seen;
  const auto add = [&](const Term& term, Role role) {
    for (const Expression* pin : pins_in(*term.expression)) {
      const Role own = pin->op == Expression::Operator::driven ? Role::probed : role;
      const bool takes_x = own == Role::data || own == Role::probed;
      Channel& channel =
          circuit.channel(pin->pin, takes_x ? Channel::Use::data : Channel::Use::logic);
      if (seen.insert(&channel).second) needs_.push_back({&channel, own});
    }
  };
  using enum Measurement::Kind;
  for (const Term& term : measurement.data) add(term, Role::data);
  const bool is_clocked = measurement.kind == duty || !measurement.data.empty();
  for (const Term& term : measurement.terms) add(term, is_clocked ? Role::clock : Role::subject);
  // A count `between` events never ends, so its last stretch could not notice that the pin stops.
  const bool notices_silence = measurement.limits.minimum > 0 && measurement.kind != period;
  for (const auto& [event, weight, is_clock] : measurement.counted)
    add(event, is_clock ? Role::clock : notices_silence ? Role::counted : Role::subject);
  for (std::size_t n = 0; n < measurement.conditions.size(); ++n) {
    const bool is_window = measurement.kind == never && n >= measurement.file_conditions;
    add(measurement.conditions[n], is_window ? Role::window : Role::condition);
  }
}

void SilenceWatch::close(Time now) {
  for (const Need& need : needs_) {
    if (need.channel->traits().longest_rest && need.channel->changes() > 0 &&
        need.channel->net().known) {
      judge_pause(need, need.channel->still_since(), now);
    }
  }
  add_idle_times(now);
}

Time SilenceWatch::idle_so_far(const Need& need) const {
  return need.channel->still_since() < last_closed_ ? need.idle : Time();
}

void SilenceWatch::add_idle_times(Time now) {
  for (Need& need : needs_) {
    need.idle = idle_so_far(need) + (now - std::max(need.channel->still_since(), opened_));
  }
  last_closed_ = now;
  opened_ = never;
}

void SilenceWatch::inspect(Time now, bool is_excused) {
  can_see_ = true;
  for (Need& need : needs_) {
    Channel& channel = *need.channel;
    if (const std::optional<Time> paused = channel.overlong_pause(now); paused && opened_ != never)
      judge_pause(need, *paused, now);
    if (channel.is_data()) continue;
    can_see_ = can_see_ && channel.net().known;
    const bool is_dark = !is_excused && !channel.is_readable() && channel.first_readable() != never;
    if (is_dark && !need.is_dark) {
      gauge_.violate_by_silence(
          now, now, fmt::format("{} is {}", printable(channel.name()), channel.unreadable_as()));
    }
    need.is_dark = is_dark;
  }
}

bool SilenceWatch::may_always_rest(const Need& need) const {
  if (need.role == Role::probed) return true;
  return !need.is_of_while() &&
         (measurement_.wants_stillness || limits_its_own_pauses(measurement_));
}

void SilenceWatch::judge_pause(const Need& need, Time since, Time now) {
  const Time from = std::max(since, opened_);
  if (now - from <= *need.channel->traits().longest_rest || may_always_rest(need)) return;
  gauge_.violate_by_silence(from, now,
                            fmt::format("{} stands still for {}", printable(need.channel->name()),
                                        with_digits(now - from, 5)));
}

void SilenceWatch::finish(Time end) {
  end_ = end;
  if (opened_ != never) add_idle_times(end);
  for (const Need& need : needs_) {
    const Channel& channel = *need.channel;
    if (channel.source().presence != Source::Presence::present || need.role == Role::probed)
      continue;
    if (channel.is_undriven() && channel.traits().is_optional) continue;
    finish_unreadable_start(need, end);
    if (channel.is_readable() && first_opened_ != never) finish_rests(need, end);
  }
}

// Registers are x until their reset, so a short x at the start is no fault.
void SilenceWatch::finish_unreadable_start(const Need& need, Time end) {
  const Channel& channel = *need.channel;
  const Time from = need.is_of_while() ? start_ : first_opened_;
  if (from == never || channel.first_readable() <= from) return;
  const std::string name = printable(channel.name());
  if (channel.first_readable() == never)
    return gauge_.violate_by_silence(from, end, name + " is never 0 or 1");
  if (need.role == Role::data && !measurement_.conditions.empty()) return;
  const Time length = channel.first_readable() - from;
  const bool is_like_a_pause =
      channel.changes() >= changes_of_a_rhythm && length <= 2 * channel.longest_pause();
  const bool has_hidden_edges = std::ranges::any_of(needs_, [&](const Need& other) {
    return other.channel->first_change() < channel.first_readable();
  });
  const std::string what =
      fmt::format("{} has no level until {}", name, with_digits(channel.first_readable()));
  if (is_much_of(length, end - from) && !is_like_a_pause) {
    gauge_.violate_by_silence(from, channel.first_readable(), what);
  } else if (has_hidden_edges && first_opened_ < channel.first_readable()) {
    gauge_.leave_unjudged(what);
  }
}

Time SilenceWatch::final_rest(const Need& need, Time end) const {
  const Time since = need.channel->still_since();
  if (need.is_of_while()) return std::min(end, disabled_since_) - since;
  // The conditions of a `never` say where its pins must be still, and not when they may be.
  return measurement_.kind == Measurement::Kind::never ? last_closed_ - since : idle_so_far(need);
}

void SilenceWatch::finish_rests(const Need& need, Time end) {
  const Channel& channel = *need.channel;
  const PinTraits& traits = channel.traits();
  const std::string name = printable(channel.name());
  if (may_always_rest(need) || traits.resting_level == channel.level()) return;
  if (!traits.longest_rest) {
    if (channel.changes() == 0 && !need.is_of_while())
      return gauge_.violate_by_silence(first_opened_, end, name + " never changes");
    if (traits.must_repeat && channel.changes() < changes_of_a_cycle)
      return gauge_.leave_unjudged(name + " has too few edges to show that it repeats");
    const bool has_no_rhythm = need.role == Role::data || need.role == Role::condition ||
                               need.role == Role::counted || channel.changes() < changes_of_a_cycle;
    if (has_no_rhythm) return;
  }
  const Time allowed = traits.longest_rest.value_or(
      2 * (traits.resting_level ? channel.longest_pause_at_level() : channel.longest_pause()));
  const bool is_sure =
      traits.longest_rest || need.role == Role::clock || channel.changes() >= changes_of_a_rhythm;

  if (const Time rest = final_rest(need, end); rest > allowed) {
    const Time since = channel.still_since();
    const std::string what = channel.changes() == 0
                                 ? name + " never changes"
                                 : fmt::format("{} stops, and is still for the last {}", name,
                                               with_digits(end - since, 5));
    const bool has_stopped =
        is_sure || (channel.changes() >= changes_of_two_pulses && rest > 2 * allowed);
    has_stopped ? gauge_.violate_by_silence(since, end, what) : gauge_.leave_unjudged(what);
  }
  if (need.role != Role::condition && !traits.resting_level && channel.changes() > 0)
    finish_late_start(need, end, allowed, is_sure);
}

void SilenceWatch::finish_late_start(const Need& need, Time end, Time allowed, bool is_sure) {
  const Channel& channel = *need.channel;
  const Time from = need.is_of_while() ? first_enabled_ : first_opened_;
  const Time first = channel.first_change();
  if (first - std::max(from, channel.first_readable()) <= allowed) return;
  const std::string what =
      fmt::format("{} does not change until {}", printable(channel.name()), with_digits(first));
  if (is_sure && !need.is_of_while() && is_most_of(first - from, end - from)) {
    gauge_.violate_by_silence(from, first, what);
  } else if (channel.traits().longest_rest || is_much_of(first - from, end - from)) {
    gauge_.leave_unjudged(what);
  }
}

void SilenceWatch::report_lapse(Time last, Time longest_gap, Time end, const std::string& what) {
  Time usual = longest_gap;
  for (const Need& need : needs_) {
    const Channel& channel = *need.channel;
    if (need.is_of_while()) continue;
    if (channel.traits().longest_rest == never || channel.still_since() <= last) return;
    usual = std::max(usual, channel.longest_pause());
  }
  const Time until = opened_ != never ? end : last_closed_;
  if (until - last > 2 * usual)
    gauge_.leave_unjudged(fmt::format("{} after {}", what, with_digits(last)));
}

void SilenceWatch::report_late_start(Time from, Time to, Time length, const std::string& what) {
  const std::string text = fmt::format("{} until {}", what, with_digits(to));
  if (is_most_of(to - from, length)) {
    gauge_.violate_by_silence(from, to, text);
  } else if (is_much_of(to - from, length) &&
             (!std::exchange(has_late_start_, true) || from == first_opened_)) {
    // Of later stretches only one is named, so that memory does not grow with the dump.
    gauge_.leave_unjudged(text);
  }
}

Tick SilenceWatch::changes() const {
  Tick sum = 0;
  for (const Need& need : needs_) sum += need.channel->changes();
  return sum;
}

Time SilenceWatch::pace() const {
  Tick most = 1;
  for (const Need& need : needs_) most = std::max(most, need.channel->changes());
  return (end_ - start_) / most;
}

void SilenceWatch::add_lacking_pins(LackingPins& lacking, bool has_applied) const {
  for (const Need& need : needs_) {
    const Channel& channel = *need.channel;
    if (need.is_of_while() && channel.traits().idle && has_applied) continue;
    if (channel.source().presence == Source::Presence::absent)
      lacking.absent.insert(channel.name());
    if (channel.source().presence == Source::Presence::left_out)
      lacking.left_out.insert(channel.name());
    if (channel.is_undriven() && channel.traits().is_optional)
      lacking.undriven.insert(channel.name());
  }
}

void LackingPins::explain(Outcome& outcome) const {
  if (absent.empty() && left_out.empty() && undriven.empty()) return;
  outcome = {.rule = outcome.rule,
             .measurement = outcome.measurement,
             .obstacle = !absent.empty()     ? that_are(absent, "absent")
                         : !left_out.empty() ? that_are(left_out, "left out")
                                             : that_are(undriven, "never 0 or 1"),
             .is_left_out = !left_out.empty()};
}

}  // namespace camsim::wave
