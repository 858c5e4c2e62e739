#include "sim/wave/check/channel.hpp"

#include <algorithm>
#include <utility>

namespace camsim::wave {
namespace {
bool is_level(Level level) { return level == Level::low || level == Level::high; }
}  // namespace

Channel::Channel(const Source& source, const PinTraits& traits, Use use)
    : levels_(std::max<std::size_t>(source.wires.size(), 1), Level::unknown),
      source_(source),
      traits_(traits),
      use_(use),
      unreadable_bits_(levels_.size()) {
  readable_.known = true;
}

bool Channel::set(std::size_t bit, Level level) {
  if (level == Level::released && traits_.pull) level = *traits_.pull;
  const Level was = std::exchange(levels_[bit], level);
  if (level == was) return false;
  unreadable_bits_ += is_level(was) ? 1 : 0;
  unreadable_bits_ -= is_level(level) ? 1 : 0;
  return !std::exchange(is_dirty_, true);
}

void Channel::take_levels(Time now) {
  readable_.value = unreadable_bits_ == 0;
  net_.known = is_data() || is_readable();
  net_.value = !is_single_pin() || levels_[0] == Level::high;
  if (is_readable()) first_readable_ = std::min(first_readable_, now);
  still_since_ = now;
}

void Channel::begin(Time start) {
  is_dirty_ = false;
  take_levels(start);
  is_undriven_ = std::ranges::count(levels_, Level::released) == std::ssize(levels_);
  // A rule can do without an optional pin that only says when the rule applies.
  stands_in_ = is_single_pin() && traits_.is_optional && traits_.idle &&
               (is_undriven_ || source_.presence != Source::Presence::present);
  if (!stands_in_) return;
  net_.known = true;
  net_.value = traits_.idle == Level::high;
}

void Channel::commit(Logic& logic, Time now) {
  is_dirty_ = false;
  const bool was_readable = is_readable();
  const bool had_level = first_readable_ != never;
  const bool readable = unreadable_bits_ == 0;
  // Some simulators give x before the z of a wire that nothing drives.
  is_undriven_ = !had_level && std::ranges::count(levels_, Level::released) == std::ssize(levels_);
  if (readable != was_readable) logic.drive(readable_, readable, now);
  if (is_data() ? had_level : readable && was_readable) {
    logic.drive(net_, !is_single_pin() || levels_[0] == Level::high, now);
    note_change(logic, now);
    return;
  }
  if (readable == was_readable && !std::exchange(stands_in_, false)) return;
  if (was_readable) time_at_level_[net_.value ? 1 : 0] += now - still_since_;
  stands_in_ = false;
  take_levels(now);
  logic.mark_unusual();
}

void Channel::note_long_pause(Logic& logic, Time now) {
  const Time pause = now - still_since_;
  const Time allowed = traits_.longest_rest.value_or(never);
  if (changes_ == 0) {
    first_change_ = now;
    return;
  }
  const int left = net_.value ? 0 : 1;
  longest_pauses_[left] = std::max(longest_pauses_[left], pause);
  usual_pauses_[left] = std::min(longest_pauses_[left], allowed);
  if (pause <= allowed) return;
  overlong_start_ = still_since_;
  overlong_end_ = now;
  logic.mark_unusual();
}

std::uint64_t Channel::number() const {
  std::uint64_t number = 0;
  for (std::size_t bit = 0; bit < levels_.size(); ++bit)
    number |= std::uint64_t{levels_[bit] == Level::high} << bit;
  return number;
}

std::string_view Channel::unreadable_as() const {
  return std::ranges::count(levels_, Level::unknown) > 0 ? "x" : "z";
}

double Channel::share_at(Level level, Time end) const {
  std::array<Time, 2> times = time_at_level_;
  if (is_readable()) times[net_.value ? 1 : 0] += end - still_since_;
  return to_seconds(times[level == Level::high ? 1 : 0]) / to_seconds(times[0] + times[1]);
}

}  // namespace camsim::wave
