#include "sim/wave/judge/measure.hpp"

#include <nlohmann/json.hpp>

#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "tools/camsim/commands.hpp"
#include "tools/camsim/table.hpp"
#include "tools/camsim/waves/wave_command.hpp"

namespace camsim::cli {
namespace {

class Measure : public WaveCommand {
 public:
  Measure()
      : WaveCommand(
            {"measure", "Measure each pin of a waveform, its lines per field and its exposure",
             "camsim measure shutter.vcd"},
            "FILE") {
    offer_all();
  }

  int run() override {
    const wave::Measurements all = wave::measure(file_, request());
    for (const std::string& note : all.notes) log_info(note);
    json_ ? print_json(to_json(all)) : print_text(all);
    return success;
  }

 private:
  using Json = nlohmann::ordered_json;

  static Json to_json(const wave::Measurements& all) {
    const auto add = [](Json& to, const std::string& key, const wave::Tally& tally) {
      to[key] = tally.count() > 0 ? Json(to_seconds(tally.typical())) : Json();
      if (tally.count() == 0) return;
      to[key + "_min"] = to_seconds(tally.minimum());
      to[key + "_max"] = to_seconds(tally.maximum());
      to[key + "_mean"] = to_seconds(tally.mean());
    };
    Json result{{"length", to_seconds(all.length)}, {"lines_per_field", nullptr}};
    if (const auto lines = all.lines_in(all.field.mean()); lines && all.field.count() > 0)
      result["lines_per_field"] = *lines;
    add(result, "exposure", all.exposure);
    // The names are distinct, and to look each one up would take quadratic time.
    auto& pins = (result["pins"] = Json::object()).get_ref<Json::object_t&>();
    pins.reserve(all.pins.size());
    for (const auto& pin : all.pins) {
      Json& entry = pins.emplace_back(pin.name, Json::object()).second;
      entry["pulses"] = pin.pulses;
      entry["level"] = name_of(pin.active);
      add(entry, "period", pin.period);
      add(entry, "width", pin.width);
      add(entry, "phase", pin.phase);
    }
    return result;
  }

  /// Where there is no room for all, those that have pulses come first.
  std::vector<const wave::Measurements::Pin*> pins_to_show(const wave::Measurements& all) const {
    std::vector<const wave::Measurements::Pin*> pins;
    const std::size_t room = rows_to_show(all.pins.size());
    for (const bool first_choice : {true, false}) {
      for (const auto& pin : all.pins) {
        if (pins.size() < room && (room == all.pins.size() || pin.pulses > 0) == first_choice)
          pins.push_back(&pin);
      }
    }
    return pins;
  }

  void print_text(const wave::Measurements& all) const {
    bool any_varies = false;
    const auto cell = [&](const wave::Tally& tally) -> std::string {
      if (tally.count() == 0) return "-";
      const std::string time = to_string(tally.typical());
      const std::string counted = all.locator.length(tally.typical(), all.slack);
      any_varies = any_varies || tally.varies();
      return time + (counted == time ? "" : " (" + counted + ")") + (tally.varies() ? " *" : "");
    };
    std::vector<Row> rows{{"pin", "pulses", "level", "period", "width", "phase from HD"}};
    for (const auto* pin : pins_to_show(all)) {
      const bool several_a_line =
          pin->period.count() > 0 &&
          pin->period.typical() * 3 < all.locator.line_period().value_or(Time());
      rows.push_back({pin->name, std::to_string(pin->pulses), std::string(name_of(pin->active)),
                      cell(pin->period), cell(pin->width),
                      several_a_line ? "-" : cell(pin->phase)});
    }
    print_table(rows);
    if (const std::size_t more = all.pins.size() + 1 - rows.size(); more > 0)
      print_line(
          fmt::format("and {} more pins; --all prints them, and --pins chooses among them", more));
    std::vector<std::string> notes;
    if (const auto lines = all.lines_in(all.field.mean()); lines && all.field.count() > 0) {
      notes.push_back(fmt::format("lines per field: {}{}", *lines, all.field.varies() ? " *" : ""));
    }
    if (all.exposure.count() > 0) {
      notes.push_back(fmt::format("exposure: {}, 1/{:.0f} s", cell(all.exposure),
                                  1 / to_seconds(all.exposure.typical())));
    }
    if (any_varies)
      notes.emplace_back("* the commonest of several values; --json gives the extremes");
    if (!notes.empty()) print_line("");
    for (const std::string& note : notes) print_line(note);
  }
};

}  // namespace

std::unique_ptr<Command> measure_command() { return std::make_unique<Measure>(); }

}  // namespace camsim::cli
