// The meters that judge edges against each other: skew, duty cycle, set-up and hold, order, and
// what must not happen.
#include <algorithm>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/check/meter.hpp"

namespace camsim::wave {
namespace {

class SkewMeter final : public Meter {
 public:
  using Meter::Meter;

  void run(Time now) override {
    const Activity active = follow_conditions(now);
    const bool first = terms_[0].fires(now);
    const bool second = terms_[1].fires(now);
    if (active.before || active.after) {
      if (first && second) {
        give_up(now, true);
        if (active.throughout()) gauge_.judge(0, now, now);
      } else if (first || second) {
        take(first ? 0 : 1, now);
      }
    }
    if (active.before && !active.after) interrupt(now);
  }

 private:
  bool is_near(Time from, Time to) const {
    return picoseconds(to - from) <= measurement_.limits.maximum;
  }

  // An edge that came too late for its partner may be the next one's, so it waits as well.
  void take(int side, Time now) {
    const bool is_partner = waiting_since_ != never && side != waiting_side_;
    const bool is_in_time = is_partner && is_near(waiting_since_, now);
    const bool is_judged = is_in_time || (is_partner && !is_excused_);
    is_judged ? gauge_.judge(picoseconds(now - waiting_since_), waiting_since_, now)
              : give_up(now, true);
    waiting_since_ = is_in_time ? never : now;
    waiting_side_ = side;
    is_excused_ = is_judged || is_near(active_since_, now);
  }

  void give_up(Time now, bool is_final) {
    const Time since = std::exchange(waiting_since_, never);
    if (since == never || is_excused_) return;
    const std::string& missing = measurement_.terms[1 - waiting_side_].text;
    if (is_final && is_near(since, now)) {
      gauge_.violate(since, now, {}, fmt::format("no {} between two edges", quote(missing)));
    } else {
      gauge_.judge_unfinished(picoseconds(now - since), since, now, has_not_come(missing));
    }
  }

  void interrupt(Time now) override { give_up(now, false); }

  Time waiting_since_ = never;
  int waiting_side_ = 0;
  /// Whether the waiting edge has been judged, or may have had its partner before the start.
  bool is_excused_ = false;
};

class DutyMeter final : public Meter {
 public:
  using Meter::Meter;

  void run(Time now) override {
    const Activity active = follow_conditions(now);
    if (pulse_.inverse().fires(now)) ended_ = now;
    if (pulse_.fires(now)) {
      if (started_ != never)
        gauge_.judge(100 * picoseconds(ended_ - started_) / picoseconds(now - started_), started_,
                     now);
      started_ = now;
    }
    if (!active.after) interrupt(now);
  }

 private:
  void interrupt(Time /*now*/) override { started_ = never; }
  std::vector<Tap> triggers() const override { return {{pulse_.net, Tap::both}}; }

  Tap pulse_ = terms_[0];
  Time started_ = never;
  Time ended_{};
};

/// Set-up or hold. A change at the very moment of the clock is a hold time of 0, as in Verilog.
class SamplingMeter final : public Meter {
 public:
  SamplingMeter(const Measurement& measurement, Circuit& circuit, GaugeBench& bench)
      : Meter(measurement, circuit, bench) {
    for (const Term& term : measurement.data)
      data_.push_back(&circuit.channel(term.expression->pin, Channel::Use::data));
  }

  void run(Time now) override {
    const bool could_see = silence_.can_see();
    if (follow_conditions(now).before && clock_.fires(now)) {
      require_readable(now);
      if (is_setup_ && changed_ != never) gauge_.judge(picoseconds(now - changed_), changed_, now);
      if (!is_setup_) clocked_ = now;
    }
    if (!is_enabled_) clocked_ = never;
    // Data that leaves its first x while the clock runs has changed; a dump's first levels have
    // not.
    const auto has_changed = [&](Channel* one) {
      return one->net().changed == now ||
             (one->readable().changed == now && one->first_readable() == now && could_see);
    };
    if (std::ranges::none_of(data_, has_changed)) return;
    changed_ = now;
    if (clocked_ != never) gauge_.judge(picoseconds(now - clocked_), clocked_, now);
    clocked_ = never;
  }

 private:
  void require_readable(Time now) {
    for (Channel* channel : data_) {
      if (Tap{&channel->readable()}.held(now)) continue;
      // Without a condition, nothing tells a reset from the rest. `SilenceWatch` judges its length.
      if (channel->first_readable() >= now && measurement_.conditions.empty()) continue;
      gauge_.violate(
          now, now, {},
          gauge_.wants_details() ? printable(channel->name()) + " is x or z at the clock" : "");
    }
  }

  void interrupt(Time /*now*/) override {}
  std::vector<Tap> triggers() const override {
    std::vector<Tap> all{clock_};
    for (Channel* channel : data_) all.push_back({&channel->net()});
    return all;
  }

  Tap clock_ = terms_[0];
  bool is_setup_ = measurement_.kind == Measurement::Kind::setup;
  std::vector<Channel*> data_;
  Time changed_ = never;
  Time clocked_ = never;
};

/// Gives one value for each stretch in which the rule applies: how often the event happened in it,
/// or for how long the condition held.
class NeverMeter final : public Meter {
 public:
  using Meter::Meter;

  void run(Time now) override {
    const Activity active = follow_conditions(now);
    // With an edge at the very start of the window, the levels before it held for no time.
    if (holds_since_ == now) holds_since_ = never;
    if (is_event_ && active.throughout() && banned_.fires(now)) {
      ++amount_;
      gauge_.violate(now, now, {}, gauge_.wants_details() ? measurement_.terms[0].text : "");
    } else if (!is_event_ && active.after) {
      banned_.holds() ? void(holds_since_ = std::min(holds_since_, now)) : end_offence(now);
    }
    if (active.before && !active.after && active_since_ != now) interrupt(now);
  }

 private:
  void end_offence(Time now) {
    const Time since = std::exchange(holds_since_, never);
    if (since == never) return;
    amount_ += picoseconds(now - since);
    gauge_.violate(since, now, picoseconds(now - since));
  }

  void interrupt(Time now) override {
    end_offence(now);
    gauge_.note(std::exchange(amount_, 0), active_since_, now);
  }

  std::vector<Tap> triggers() const override {
    return {is_event_ ? banned_ : Tap{banned_.net, Tap::both}};
  }

  // Without a condition there is one stretch, and every edge in it has been looked at.
  void complete(Outcome& outcome) const override {
    if (measurement_.conditions.empty() && outcome.judged > 0)
      outcome.judged = std::max<Tick>(silence_.changes(), 1);
  }

  Tap banned_ = terms_[0];
  bool is_event_ = measurement_.terms[0].expression->type == Expression::Type::event;
  double amount_ = 0;
  Time holds_since_ = never;
};

/// The events come in the order of their list, round and round, and may begin with any of them.
class OrderMeter final : public Meter {
 public:
  using Meter::Meter;

  void run(Time now) override {
    if (!follow_conditions(now).throughout()) return interrupt(now);
    std::size_t fired = 0;
    int count = 0;
    for (std::size_t n = 0; n < terms_.size(); ++n) {
      if (terms_[n].fires(now)) fired = n, ++count;
    }
    if (count == 0) return;
    if (last_at_ != never && (count > 1 || last_)) judge(count > 1 ? terms_.size() : fired, now);
    last_ = count == 1 ? std::optional(fired) : std::nullopt;
    last_at_ = now;
  }

 private:
  /// An index past the list stands for several events at once.
  void judge(std::size_t fired, Time now) {
    const bool is_single = fired < terms_.size();
    const bool is_in_turn = is_single && fired == (*last_ + 1) % terms_.size();
    gauge_.note(is_in_turn ? 0 : 1, last_at_, now);
    if (is_in_turn) return;
    std::string remark = "two of the events come at once";
    if (is_single && gauge_.wants_details()) {
      remark = fmt::format("{} after {}", measurement_.terms[fired].text,
                           measurement_.terms[*last_].text);
    }
    gauge_.violate(last_at_, now, {}, remark);
  }

  void interrupt(Time /*now*/) override { last_at_ = never; }

  std::optional<std::size_t> last_;
  Time last_at_ = never;
};

/// Counts the conditions that hold, after each change of one and whenever the rule's `while`
/// starts.
class TogetherMeter final : public Meter {
 public:
  using Meter::Meter;

  void run(Time now) override {
    const bool could_see = silence_.can_see();
    const Activity active = follow_conditions(now);
    if (!active.after) return;
    const bool has_changed =
        std::ranges::any_of(terms_, [&](Tap tap) { return tap.net->changed == now; });
    if (!has_changed && (active.before || !could_see)) return;
    gauge_.judge(static_cast<double>(std::ranges::count_if(terms_, &Tap::holds)), now, now);
  }

 private:
  void interrupt(Time /*now*/) override {}
  std::vector<Tap> triggers() const override {
    std::vector<Tap> all = terms_;
    for (Tap& tap : all) tap.values = Tap::both;
    return all;
  }
};

}  // namespace

std::unique_ptr<Meter> make_edge_meter(const Measurement& measurement, Circuit& circuit,
                                       GaugeBench& bench) {
  switch (measurement.kind) {
    case Measurement::Kind::skew:
      return std::make_unique<SkewMeter>(measurement, circuit, bench);
    case Measurement::Kind::duty:
      return std::make_unique<DutyMeter>(measurement, circuit, bench);
    case Measurement::Kind::setup:
    case Measurement::Kind::hold:
      return std::make_unique<SamplingMeter>(measurement, circuit, bench);
    case Measurement::Kind::order:
      return std::make_unique<OrderMeter>(measurement, circuit, bench);
    case Measurement::Kind::together:
      return std::make_unique<TogetherMeter>(measurement, circuit, bench);
    default:
      return std::make_unique<NeverMeter>(measurement, circuit, bench);
  }
}

}  // namespace camsim::wave
