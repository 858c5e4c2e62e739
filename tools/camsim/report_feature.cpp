// --strict, --allow, --log and --summary.
#include <memory>
#include <set>

#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "sim/base/text.hpp"
#include "sim/boards/catalogue.hpp"
#include "sim/host/live/server.hpp"
#include "sim/host/live/traffic_monitor.hpp"
#include "tools/camsim/live_feature.hpp"

namespace camsim::cli {
namespace {

class ReportFeature : public LiveFeature {
 public:
  std::vector<Argument> arguments() override {
    return {
        {"--strict", "", "Exit with 1 if the host broke a rule", &strict_},
        {"--allow", "RULE,...", "Let these pass; describe --rules lists them", &allow_},
        {"--log", "FILE", "The decoded traffic: text, .jsonl, or - for standard error", &log_},
        {"--summary", "FILE", "The commands and registers exercised: text, .json or -", &summary_}};
  }

  void at_power_on(Server& server, const BoardOptions& /*options*/) override {
    within("--allow",
           [&] { choose_allowed(board_type(server.simulation().board_name()).rules()); });
    server.add<TrafficMonitor>(server, TrafficMonitor::Options{log_, summary_, allowed_});
  }

  int judge(Server& server, int status) override {
    std::vector<std::string> broken;
    for (const auto& [rule, count] : server.simulation().reports().counts()) {
      if (!allowed_.contains(rule))
        broken.push_back(
            fmt::format("{} ({})", rule, count_of(static_cast<double>(count), "time")));
    }
    if (!strict_ || broken.empty()) return status;
    log(LogLevel::error, "--strict: the host broke " + join(broken, ", "));
    return status == success ? check_failed : status;
  }

 private:
  void choose_allowed(const std::vector<Rule>& rules) {
    std::vector<std::string> names;
    names.reserve(rules.size());
    for (const Rule& rule : rules) names.emplace_back(rule.name);
    for (const std::string& name : names_in(allow_))
      allowed_.insert(rules[choose("rule", name, names)].name);
  }

  bool strict_ = false;
  std::vector<std::string> allow_;
  std::string log_;
  std::string summary_;
  std::set<std::string_view> allowed_;
};

}  // namespace

std::unique_ptr<LiveFeature> report_feature() { return std::make_unique<ReportFeature>(); }

}  // namespace camsim::cli
