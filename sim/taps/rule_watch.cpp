#include "sim/taps/rule_watch.hpp"

#include <algorithm>

#include "sim/base/text.hpp"
#include "sim/taps/recording.hpp"

namespace camsim {

std::unique_ptr<wave::SampleCheck> check_for(Simulation& simulation,
                                             const std::shared_ptr<const wave::RuleSet>& rules,
                                             wave::Request request, Time start) {
  const PinRoles& roles = simulation.board().description().pins;
  const std::pair<std::string, std::optional<BoardPin>> syncs[] = {{"HD", roles.line_sync},
                                                                   {"VD", roles.field_sync}};
  for (const auto& sync : syncs) {
    const bool is_mapped = std::ranges::any_of(request.map, [&](const wave::Mapping& one) {
      return same_name(one.first, sync.first) || same_name(one.second, sync.first);
    });
    if (sync.second && !is_mapped) request.map.push_back({sync.first, sync.second->name});
  }
  return std::make_unique<wave::SampleCheck>(
      rules, simulation.board_name(), choose_pins(simulation.names(), {"all"}), request, start);
}

RuleWatch::RuleWatch(Simulation& simulation, const std::shared_ptr<const wave::RuleSet>& rules,
                     const wave::Request& request)
    : pins_(simulation.board().pins()), check_(check_for(simulation, rules, request, now())) {
  pins_.watch(*check_, check_->mask());
}

std::vector<wave::Outcome> RuleWatch::catch_up() {
  pins_.flush();
  check_->advance_to(now());
  const wave::Monitor& monitor = check_->monitor();
  if (std::exchange(news_, monitor.news()) == monitor.news()) return {};
  return monitor.violations_so_far();
}

wave::CheckResult RuleWatch::finish() {
  pins_.flush();
  pins_.forget(*check_);
  return check_->finish(now());
}

}  // namespace camsim
