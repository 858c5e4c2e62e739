#include "sim/wave/check/monitor.hpp"

#include <algorithm>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {
namespace {

enum LocatorPort { line_sync_port, field_sync_port };

double margin_of(const Observation& one) { return one.measurement->limits.margin(*one.value); }

/// All cases must hold. The first that is broken, or else the first that is judged, is shown.
Outcome all_of(const std::vector<Outcome>& cases) {
  auto shown = std::ranges::find_if(cases, &Outcome::is_broken);
  if (shown == cases.end()) shown = std::ranges::find_if(cases, &Outcome::has_figures);
  if (shown == cases.end()) shown = cases.begin();
  Outcome all = *shown;
  for (const Outcome& other : cases) {
    if (&other == &*shown) continue;
    all.judged += other.judged;
    all.violations += other.violations;
    for (const Observation& violation : other.first_violations) {
      // A pin that fails every case has done so once.
      const bool is_known = !violation.remark.empty() &&
                            std::ranges::any_of(all.first_violations, [&](const auto& one) {
                              return one.from == violation.from && one.remark == violation.remark;
                            });
      is_known ? void(--all.violations) : all.first_violations.push_back(violation);
    }
    for (const std::string& gap : other.gaps) {
      if (std::ranges::count(all.gaps, gap) == 0) all.gaps.push_back(gap);
    }
    if (other.has_figures() && !other.obstacle.empty()) {
      all.obstacle = other.obstacle;
    } else if (!other.obstacle.empty() && !other.is_left_out && all.judged > 0) {
      all.gaps.push_back(fmt::format("{}: {}", other.measurement->text, other.obstacle));
    }
    if (other.limits() != all.limits()) continue;
    all.lowest = std::min(all.lowest, other.lowest);
    all.highest = std::max(all.highest, other.highest);
    if (other.worst && (!all.worst || margin_of(*other.worst) < margin_of(*all.worst)))
      all.worst = other.worst;
  }
  std::ranges::sort(all.first_violations, {}, [](const Observation& one) {
    return std::pair(one.place.at, one.measurement);
  });
  all.first_violations.resize(std::min(all.first_violations.size(), Outcome::violations_kept));
  return all;
}

/// The case whose stretches are the shortest. A dump that begins in the middle of the right one's
/// may show a wrong one whole, so a case has to be seen twice, unless it is the first of the list.
Outcome shortest_of(const std::vector<Outcome>& cases) {
  const Outcome* best = &cases.front();
  const auto mean = [](const Outcome& one) { return one.time_measured / one.judged; };
  for (const Outcome& one : cases) {
    if (one.judged >= 2 && (best->judged == 0 || mean(one) < mean(*best))) best = &one;
  }
  return *best;
}

bool has_only_periods(const TimingRule& rule) {
  return std::ranges::count(rule.cases, Measurement::Kind::period, &Measurement::kind) ==
         std::ssize(rule.cases);
}

}  // namespace

Monitor::Monitor(std::shared_ptr<const RuleSet> rules, const Casting& casting, Precision precision,
                 Time start)
    : rules_(std::move(rules)),
      casting_(casting),
      bench_{precision, Locator({})},
      circuit_(*rules_, casting.sources),
      wires_{casting.line_sync, casting.field_sync},
      ports_(wires_for_places),
      start_(start) {
  for (const TimingRule& rule : rules_->rules) {
    std::vector<Meter*>& meters = meters_.emplace_back();
    for (const Measurement& one : rule.cases) meters.push_back(&Meter::add(one, circuit_, bench_));
  }
  for (Channel& channel : circuit_.channels()) {
    for (std::size_t bit = 0; bit < channel.source().wires.size(); ++bit) {
      wires_.push_back(channel.source().wires[bit]);
      ports_.push_back({channel.is_single_pin() ? &channel : nullptr, &channel, bit});
    }
  }
}

void Monitor::begin() {
  has_begun_ = true;
  for (Channel& channel : circuit_.channels()) channel.begin(start_);
  for (const std::vector<Meter*>& meters : meters_) {
    for (Meter* meter : meters) meter->begin(start_);
  }
  circuit_.logic().mark_unusual();
  circuit_.logic().settle(start_);
}

void Monitor::follow(std::span<const Edge> edges) {
  const Edge* edge = edges.data();
  const Edge* const end = edge + edges.size();
  for (; !has_begun_ && edge != end; ++edge) {
    // What a file says at time 0 are its first levels, and no edges.
    if (edge->at >= start_ && edge->at > Time::zero()) {
      begin();
      break;
    }
    const Port& port = ports_[edge->pin];
    port.channel != nullptr ? void(port.channel->set(port.bit, edge->level)) : locate(*edge);
    if (edge + 1 == end || edge[1].at != edge->at) end_moment(edge->at);
  }

  Logic& logic = circuit_.logic();
  while (edge != end) {
    const Time now = edge->at;
    bool is_usual = true;
    for (; edge != end && edge->at == now; ++edge) {
      Channel* const quick = ports_[edge->pin].quick;
      if (quick != nullptr && std::max(edge->level, edge->was) == Level::high) [[likely]] {
        quick->toggle(logic, edge->level, now);
      } else {
        take_unusual(*edge);
        is_usual = false;
      }
    }
    if (!is_usual) end_moment(now);
    logic.settle(now);
  }
}

void Monitor::take_unusual(const Edge& edge) {
  const Port& port = ports_[edge.pin];
  if (port.channel == nullptr) return locate(edge);
  if (port.channel->set(port.bit, edge.level)) touched_.push_back(port.channel);
}

// A field begins after the line that begins with it, whatever the order in the file.
void Monitor::locate(const Edge& edge) {
  edge.pin == field_sync_port ? void(field_sync_ = edge)
                              : bench_.locator.follow(line_sync_port, edge);
}

void Monitor::end_moment(Time now) {
  if (field_sync_) bench_.locator.follow(field_sync_port, *std::exchange(field_sync_, {}));
  for (Channel* channel : touched_) channel->commit(circuit_.logic(), now);
  touched_.clear();
}

Outcome Monitor::outcome_of(std::size_t rule) const {
  std::vector<Outcome> cases;
  for (const Meter* meter : meters_[rule]) cases.push_back(meter->outcome());
  Outcome outcome = rules_->rules[rule].takes_shortest ? shortest_of(cases) : all_of(cases);
  outcome.rule = &rules_->rules[rule];
  // A dead pin leaves its cases nothing to measure, so `shortest_of` would choose one without it.
  for (const Meter* meter : meters_[rule]) {
    if (!meter->first_silence()) continue;
    outcome.has_silent_pin = true;
    if (outcome.is_broken()) continue;
    outcome.violations = 1;
    outcome.first_violations = {*meter->first_silence()};
  }
  if (outcome.verdict() == Outcome::Verdict::not_judged && !outcome.has_figures()) {
    LackingPins lacking;
    for (const Meter* meter : meters_[rule]) meter->add_lacking_pins(lacking);
    lacking.explain(outcome);
  }
  return outcome;
}

std::vector<Outcome> Monitor::violations_so_far() const {
  std::vector<Outcome> broken;
  for (std::size_t n = 0; n < meters_.size(); ++n) {
    Outcome outcome = outcome_of(n);
    // Which case is the shortest shows only after a few rounds.
    const bool is_settled = !outcome.rule->takes_shortest || outcome.judged > 2;
    if (outcome.is_broken() && is_settled) broken.push_back(std::move(outcome));
  }
  return broken;
}

CheckResult Monitor::finish(Time end) {
  if (!has_begun_) begin();
  CheckResult result{rules_, {}, casting_, {start_, end}};
  for (std::size_t n = 0; n < meters_.size(); ++n) {
    for (Meter* meter : meters_[n]) meter->finish(end);
    result.outcomes.push_back(outcome_of(n));
  }
  result.inverted = inverted_pins(result);
  return result;
}

// If its rules hold, a pin idles as its designer wants; but a period cannot show its polarity.
std::vector<CheckResult::Inverted> Monitor::inverted_pins(const CheckResult& result) const {
  std::vector<CheckResult::Inverted> inverted;
  for (const Channel& channel : circuit_.channels()) {
    const std::optional<Level> idle = channel.traits().idle;
    if (!idle || !channel.is_single_pin() || channel.changes() == 0) continue;
    const Level wrong = idle == Level::high ? Level::low : Level::high;
    const double share = channel.share_at(wrong, result.window.to);
    if (!(share > 2.0 / 3)) continue;
    bool is_vouched_for = false;
    bool is_suspect = false;
    for (const Outcome& outcome : result.outcomes) {
      if (!outcome.rule->reads(channel.name())) continue;
      is_suspect = is_suspect || outcome.is_broken();
      is_vouched_for = is_vouched_for || (outcome.verdict() == Outcome::Verdict::pass &&
                                          !has_only_periods(*outcome.rule));
    }
    if (is_vouched_for && !is_suspect) continue;
    inverted.push_back(
        {channel.name(), fmt::format("{} looks inverted: it is {} {:.0f} % of the time; {}",
                                     printable(channel.name()), name_of(wrong), 100 * share,
                                     channel.source().remedy_if_inverted)});
  }
  return inverted;
}

}  // namespace camsim::wave
