#include "models/common/edge_player.hpp"

#include <algorithm>
#include <bit>
#include <stdexcept>
#include <string>

namespace camsim {

EdgePlayer::EdgePlayer(const sc_module_name& name, Timeline& timeline)
    : Module(name), timeline_(timeline) {
  at_start_and_on("play", {due_}, [this] { play(); });
  on("replan", {replan_}, [this] {
    plan_.clear();
    next_ = 0;
    due_.notify();
  });
}

void EdgePlayer::end_of_elaboration() {
  for (int bit = 0; bit < 64; ++bit) {
    if (ports_[bit] == nullptr || !ports_[bit]->is_bound()) continue;
    signals_[bit] = (*ports_[bit])[0];
    bound_ |= mask_of(bit);
  }
}

void EdgePlayer::listen(SampleSink& sink, PinMask pins) {
  if (pins != 0 && now() > 0s) catch_up();
  std::erase_if(listeners_, [&](const Listener& listener) { return listener.sink == &sink; });
  if (pins != 0) listeners_.push_back({&sink, pins});
  listened_ = 0;
  for (const Listener& listener : listeners_) listened_ |= listener.pins;
}

// Whoever asks makes the chip work out its past, and what it reports then is still the chip's.
std::optional<Chip::Reporting> EdgePlayer::report_as_chip() const {
  if (chip_ == nullptr) return std::nullopt;
  return std::optional<Chip::Reporting>(std::in_place, *chip_);
}

Time EdgePlayer::decide_from(Time time) {
  const Time horizon = timeline_.advance(time);
  if (horizon <= time)
    blame_timeline("advance must return a time that is later than the one that it is given");
  return horizon;
}

void EdgePlayer::render(Time from, Time to, PinMask pins, std::vector<Sample>& out) const {
  const std::size_t before = out.size();
  timeline_.render(from, to, pins, out);
  if (out.size() == before) blame_timeline("render must append the levels at its first time");
}

void EdgePlayer::blame_timeline(const char* rule) const {
  throw std::logic_error(std::string("the timeline of ") + name() + ": " + rule);
}

void EdgePlayer::catch_up() {
  const auto reporting = report_as_chip();
  const Time present = now();
  while (listened_ != 0 && told_until_ < present) {
    const Time until = std::min(decide_from(told_until_), present);
    batch_.clear();
    render(told_until_, until, listened_, batch_);
    told_until_ = until;
    for (const Listener& listener : listeners_) listener.sink->take(batch_);
  }
  told_until_ = present;
  timeline_.advance(present);
}

PinMask EdgePlayer::levels() {
  catch_up();
  std::vector<Sample> present;
  render(now(), now() + Time(1), ~PinMask{0}, present);
  return present.front().levels;
}

Time EdgePlayer::look_ahead(PinMask pins, Time limit, std::vector<Sample>& out) {
  catch_up();
  const Time horizon = decide_from(now());
  render(now(), std::min(horizon, limit), pins, out);
  return horizon == never ? never : std::min(horizon, limit);
}

Time EdgePlayer::steady_until(PinMask pins) {
  std::vector<Sample> ahead;
  const Time horizon = look_ahead(pins, never, ahead);
  const auto change = std::ranges::find_if(
      ahead, [&](const Sample& sample) { return ((sample.levels ^ ahead[0].levels) & pins) != 0; });
  return change != ahead.end() ? change->at : horizon;
}

void EdgePlayer::write_ports(PinMask levels) {
  PinMask changed = first_write_ ? bound_ : (levels ^ written_) & bound_;
  for (; changed != 0; changed &= changed - 1) {
    const int bit = std::countr_zero(changed);
    signals_[bit]->write(is_high(levels, bit));
  }
  written_ = levels;
  first_write_ = false;
}

void EdgePlayer::play() {
  if (bound_ == 0 || !playing_) return;
  if (next_ == plan_.size()) {
    catch_up();
    plan_.clear();
    next_ = 0;
    plan_end_ = decide_from(told_until_);
    render(told_until_, plan_end_, bound_, plan_);
  }
  const Sample& sample = plan_[next_++];
  write_ports(sample.levels);
  const Time due = next_ < plan_.size() ? plan_[next_].at : plan_end_;
  if (due != never) due_.notify(to_kernel(due - sample.at));
}

}  // namespace camsim
