// diff, measure and check: the commands that judge waveform files.
#include <algorithm>
#include <memory>
#include <nlohmann/json.hpp>

#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/chart/difference_chart.hpp"
#include "sim/wave/judge/check.hpp"
#include "sim/wave/judge/measure.hpp"
#include "tools/camsim/commands.hpp"
#include "tools/camsim/table.hpp"

namespace camsim::cli {
namespace {

using nlohmann::ordered_json;

class WaveCommand : public Command {
 protected:
  WaveCommand(Help help, std::string file_name) : Command(std::move(help)) {
    arguments_ = {
        {std::move(file_name), "", "A VCD, FST, sigrok CSV or .pulses file", &file_, true},
        {"--map", "A=B", "Two names for one pin", &map_}};
  }

  std::vector<wave::Mapping> mappings() const {
    std::vector<wave::Mapping> all;
    for (const std::string& text : split(join(map_, ","), ",")) {
      all.push_back(within("--map", [&] { return wave::Mapping::parse(text); }));
    }
    return all;
  }

  std::string file_;

 private:
  std::vector<std::string> map_;
};

class Diff : public WaveCommand {
 public:
  Diff()
      : WaveCommand(
            {"diff", "Say how the waveform B differs from A",
             "camsim diff golden.vcd fpga.fst --map XSUB=tg.shutter_n --align VD --svg diff.svg"},
            "A") {
    arguments_.insert(
        arguments_.end(),
        {{"B", "", "Another", &second_, true},
         {"--tolerance", "TIME", "How far an edge may move", &tolerance_},
         {"--align", "PIN",
          "Start both files at this pin's first fall, or with PIN:rise its first rise",
          &options_.align},
         {"--overlap", "", "Let one file end before the other", &options_.overlap_only},
         {"--svg", "FILE", "Draw both around the first difference", &svg_}});
  }

  int run() override {
    options_.map = mappings();
    if (!tolerance_.empty())
      options_.tolerance = within("--tolerance", [&] { return Duration(tolerance_); });
    if (options_.tolerance && options_.tolerance->needs_raster())
      refuse_pipe(file_, "a --tolerance in clocks or lines");
    if (!svg_.empty()) refuse_pipe(file_, "--svg"), refuse_pipe(second_, "--svg");
    const wave::DiffResult result = wave::diff(file_, second_, options_);
    if (!svg_.empty()) write_file(svg_, wave::chart_of_difference(file_, second_, result));

    constexpr std::size_t most_named = 12;
    for (const int side : {0, 1}) {
      std::vector<std::string> names = result.pairing.only_in[side];
      if (names.empty()) continue;
      if (const std::size_t count = names.size(); count > most_named) {
        names.resize(most_named);
        names.push_back(fmt::format("and {} more", count - most_named));
      }
      log_info(fmt::format("only in {}: {}", side == 0 ? file_ : second_, join(names, ", ")));
    }
    for (const std::string& line : result.describe()) print_line(line);
    if (!result.same()) return check_failed;
    print_line(fmt::format("no difference in {} over {}",
                           count_of(static_cast<double>(result.pairing.pairs.size()), "pin"),
                           to_string(result.compared)));
    return success;
  }

 private:
  static void refuse_pipe(const Path& path, std::string_view cause) {
    std::error_code missing;
    if (path == "-" || is_fifo(path, missing))
      fail("{} reads {} twice; give a file, not a pipe", cause, path.string());
  }

  wave::DiffOptions options_;
  std::string second_;
  std::string tolerance_;
  std::string svg_;
};

class Measure : public WaveCommand {
 public:
  Measure()
      : WaveCommand(
            {"measure", "Measure each pin of a waveform, its lines per field and its exposure",
             "camsim measure shutter.vcd"},
            "FILE") {
    arguments_.push_back({"--json", "", "For programs, with times in seconds", &json_});
  }

  int run() override {
    const wave::Measurements all = wave::measure(file_, mappings());
    json_ ? print_line(to_json(all).dump(2, ' ', false, ordered_json::error_handler_t::replace))
          : print_text(all);
    return success;
  }

 private:
  static constexpr const char* level_names[] = {"low", "high", "x", "z"};

  static ordered_json to_json(const wave::Measurements& all) {
    const auto add = [](ordered_json& to, const std::string& key, const wave::Tally& tally) {
      to[key] = tally.count() > 0 ? ordered_json(to_seconds(tally.typical())) : ordered_json();
      if (tally.count() == 0) return;
      to[key + "_min"] = to_seconds(tally.minimum());
      to[key + "_max"] = to_seconds(tally.maximum());
    };
    ordered_json result{{"length", to_seconds(all.length)}, {"lines_per_field", nullptr}};
    if (const auto lines = all.lines_in(all.field.typical()); lines && all.field.count() > 0)
      result["lines_per_field"] = *lines;
    add(result, "exposure", all.exposure);
    for (const auto& pin : all.pins) {
      ordered_json& entry = result["pins"][pin.name];
      entry = {{"pulses", pin.pulses}, {"level", level_names[static_cast<int>(pin.active)]}};
      add(entry, "period", pin.period);
      add(entry, "width", pin.width);
      add(entry, "phase", pin.phase);
    }
    return result;
  }

  static void print_text(const wave::Measurements& all) {
    bool any_varies = false;
    const auto cell = [&](const wave::Tally& tally) -> std::string {
      if (tally.count() == 0) return "-";
      const std::string time = to_string(tally.typical());
      const std::string counted = all.locator.length(tally.typical(), all.slack);
      any_varies = any_varies || tally.varies();
      return time + (counted == time ? "" : " (" + counted + ")") + (tally.varies() ? " *" : "");
    };
    std::vector<Row> rows{{"pin", "pulses", "level", "period", "width", "phase from HD"}};
    for (const auto& pin : all.pins) {
      const bool several_a_line =
          pin.period.count() > 0 &&
          pin.period.typical() * 3 < all.locator.line_period().value_or(Time());
      rows.push_back({pin.name, std::to_string(pin.pulses),
                      level_names[static_cast<int>(pin.active)], cell(pin.period), cell(pin.width),
                      several_a_line ? "-" : cell(pin.phase)});
    }
    print_table(rows);
    print_line("");
    if (const auto lines = all.lines_in(all.field.typical()); lines && all.field.count() > 0) {
      print_line(fmt::format("lines per field: {}{}", *lines, all.field.varies() ? " *" : ""));
    }
    if (all.exposure.count() > 0) {
      print_line(fmt::format("exposure: {}, 1/{:.0f} s", cell(all.exposure),
                             1 / to_seconds(all.exposure.typical())));
    }
    if (any_varies) print_line("* the commonest of several values; --json gives the extremes");
  }

  bool json_ = false;
};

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
    const std::vector<wave::Gauge> gauges = wave::check(file_, standard, mappings());
    std::vector<Row> rows{{"", "rule", "limit", "measured"}};
    for (const wave::Gauge& gauge : gauges) {
      rows.push_back(
          {gauge.broken()   ? "FAIL"
           : gauge.judged() ? "pass"
                            : "-",
           gauge.rule, gauge.limit(),
           gauge.measured() + (gauge.broken() ? ", " + wave::describe_violations(gauge) : "")});
    }
    print_table(rows);
    return std::ranges::any_of(gauges, &wave::Gauge::broken) ? check_failed : success;
  }

 private:
  std::string standard_;
};

}  // namespace

std::unique_ptr<Command> diff_command() { return std::make_unique<Diff>(); }
std::unique_ptr<Command> measure_command() { return std::make_unique<Measure>(); }
std::unique_ptr<Command> check_command() { return std::make_unique<Check>(); }

}  // namespace camsim::cli
