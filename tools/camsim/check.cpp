#include "sim/wave/rules/check.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "tools/camsim/commands.hpp"
#include "tools/camsim/table.hpp"
#include "tools/camsim/wave_command.hpp"

namespace camsim::cli {
namespace {

class Check : public WaveCommand {
 public:
  Check()
      : WaveCommand({"check", "Hold a waveform to a television standard and a CCD's drive rules",
                     "camsim check capture.csv --against ccir --map SYNC=D0"},
                    "FILE") {
    arguments_.push_back({"--against", "eia|ccir", "The standard", &standard_, true});
  }

  int run() override {
    const Television& standard =
        *within("--against", [&] { return &wave::parse_standard(standard_); });
    const wave::CheckResult result = wave::check(file_, standard, request());
    const bool passed = std::ranges::none_of(result.gauges, &wave::Gauge::broken);
    for (const std::string& note : result.notes) log_info(note);
    json_ ? print_json(to_json(result, passed)) : print_text(result);
    return passed ? success : check_failed;
  }

 private:
  using Json = nlohmann::ordered_json;

  static void print_text(const wave::CheckResult& result) {
    std::vector<Row> rows{{"", "rule", "limit", "measured"}};
    for (const wave::Gauge& gauge : result.gauges) {
      rows.push_back(
          {gauge.broken()   ? "FAIL"
           : gauge.judged() ? "pass"
                            : "-",
           gauge.rule, gauge.limit(),
           gauge.measured() + (gauge.broken() ? ", " + wave::describe_violations(gauge) : "")});
    }
    print_table(rows);
    for (const auto& pin : result.inverted) log_warning(pin.hint);
  }

  static Json to_json(const wave::CheckResult& result, bool passed) {
    Json all;
    all["passed"] = passed;
    for (const wave::Gauge& gauge : result.gauges) {
      Json& entry = all["rules"][gauge.rule];
      entry["verdict"] = gauge.verdict();
      entry["unit"] = gauge.unit.empty() ? "s" : gauge.unit;
      entry["minimum"] = gauge.minimum;
      entry["maximum"] = std::isinf(gauge.maximum) ? Json() : Json(gauge.maximum);
      entry["measured"] = gauge.measured();
      entry["lowest"] = gauge.judged() ? Json(gauge.lowest) : Json();
      entry["highest"] = gauge.judged() ? Json(gauge.highest) : Json();
      entry["violations"] = gauge.judged() ? gauge.violations : 0;
      entry["first"] = gauge.broken() ? Json(to_seconds(gauge.first_violation.at)) : Json();
    }
    Json& inverted = all["looks_inverted"] = Json::array();
    for (const auto& pin : result.inverted) inverted.emplace_back(pin.pin);
    return all;
  }

  std::string standard_;
};

}  // namespace

std::unique_ptr<Command> check_command() { return std::make_unique<Check>(); }

}  // namespace camsim::cli
