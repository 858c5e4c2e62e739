// --strict, --allow, --log and --summary.
#include <memory>

#include "sim/base/log.hpp"
#include "sim/base/text.hpp"
#include "sim/host/live/server.hpp"
#include "sim/host/live/traffic_monitor.hpp"
#include "sim/simulation/strictness.hpp"
#include "tools/camsim/live_feature.hpp"

namespace camsim::cli {
namespace {

class ReportFeature : public LiveFeature {
 public:
  std::vector<Argument> arguments() override {
    std::vector<Argument> arguments;
    strictness_.add_to(arguments);
    arguments.insert(
        arguments.end(),
        {{"--log", "FILE", "The decoded traffic: text, .jsonl, or - for standard error", &log_},
         {"--summary", "FILE", "The commands and registers exercised: text, .json or -",
          &summary_}});
    return arguments;
  }

  std::vector<std::string> output_files() const override { return {log_, summary_}; }

  void at_power_on(Server& server, const BoardOptions& options) override {
    strictness_.choose_allowed(options.board);
    server.add<TrafficMonitor>(server,
                               TrafficMonitor::Options{log_, summary_, strictness_.allowed()});
  }

  int judge(Server& server, int status) override {
    std::vector<std::string> broken;
    for (const auto& [rule, count] : server.simulation().reports().counts()) {
      if (strictness_.forbids(rule))
        broken.push_back(
            fmt::format("{} ({})", rule, count_of(static_cast<double>(count), "time")));
    }
    if (broken.empty()) return status;
    log(LogLevel::error, "--strict: the host broke " + join(broken, ", "));
    return status == success ? check_failed : status;
  }

 private:
  Strictness strictness_;
  std::string log_;
  std::string summary_;
};

}  // namespace

std::unique_ptr<LiveFeature> report_feature() { return std::make_unique<ReportFeature>(); }

}  // namespace camsim::cli
