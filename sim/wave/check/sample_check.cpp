#include "sim/wave/check/sample_check.hpp"

namespace camsim::wave {
namespace {

constexpr int bits_in_a_sample = 64;

/// A board's clocks are rounded to the picosecond, and its traces to the nanosecond. With the tick
/// of a trace, a rule's slack is the same on the board as in its file.
constexpr Precision board_precision{.tick = 1ns, .rounding = Time(1)};

/// A board's pins as a file without changes, so that they are found as a file's signals are.
class PinList : public Reader {
 public:
  PinList(std::string_view board, const std::vector<Layout::Pin>& pins) : Reader(board) {
    allocate_wires(bits_in_a_sample);
    for (const auto& [name, bit] : pins) declare("", name, 1, bit);
  }
  bool read(std::vector<Change>& /*changes*/) override { return false; }
  double progress() const override { return 0; }
};

}  // namespace

SampleCheck::SampleCheck(const std::shared_ptr<const RuleSet>& rules, std::string_view board,
                         const std::vector<Layout::Pin>& pins, const Request& request, Time start)
    : monitor_(rules, Casting::of(*rules, PinList(board, pins), request), board_precision, start) {
  for (int pin = 0; pin < std::ssize(monitor_.wires()); ++pin) {
    if (monitor_.wires()[pin] < 0) continue;
    const int bit = monitor_.wires()[pin] % bits_in_a_sample;
    mask_ |= mask_of(bit);
    if (pin >= Monitor::wires_for_places) judged_pins_ |= mask_of(bit);
    followers_[bit].push_back(pin);
  }
}

void SampleCheck::take(std::span<const Sample> samples) {
  for (const Sample& sample : samples) {
    if (pending_ && sample.at > pending_->at) end_moment();
    pending_ = sample;
  }
  monitor_.follow(edges_);
  edges_.clear();
}

void SampleCheck::advance_to(Time now) {
  if (pending_ && pending_->at < now) end_moment();
  take({});
}

CheckResult SampleCheck::finish(Time end) {
  advance_to(never);
  return monitor_.finish(end);
}

void SampleCheck::end_moment() {
  const auto [at, levels] = *std::exchange(pending_, {});
  for (PinMask rest = (levels_ ? levels ^ *levels_ : ~PinMask{0}) & mask_; rest != 0;
       rest &= rest - 1) {
    const int bit = std::countr_zero(rest);
    for (const int pin : followers_[bit]) {
      const bool is_inverted = monitor_.wires()[pin] >= bits_in_a_sample;
      const bool high = is_high(levels, bit) != is_inverted;
      const Level was = !levels_ ? Level::unknown : high ? Level::low : Level::high;
      edges_.push_back({at, pin, high ? Level::high : Level::low, was});
    }
  }
  levels_ = levels;
}

}  // namespace camsim::wave
