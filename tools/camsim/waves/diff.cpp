#include "sim/wave/diff/diff.hpp"

#include <nlohmann/json.hpp>

#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/chart/difference_chart.hpp"
#include "tools/camsim/commands.hpp"
#include "tools/camsim/waves/wave_command.hpp"

namespace camsim::cli {
namespace {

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
         {"--drift", "PPM", "Find and allow for an error of B's clock, up to this: 100ppm",
          &drift_},
         {"--overlap", "", "Let one file end before the other", &options_.overlap_only},
         {"--strict", "", "Fail if anything could not be compared, and compare pulses of no width",
          &strict_},
         {"--svg", "FILE", "Draw both around the first difference", &svg_}});
    offer_all();
  }

  int run() override {
    options_.request = request();
    if (!tolerance_.empty())
      options_.tolerance = within("--tolerance", [&] { return Duration(tolerance_); });
    if (!drift_.empty())
      options_.drift = within("--drift", [&] { return wave::Drift::parse_bound(drift_); });
    options_.compare_glitches = strict_;
    for (const std::string& file : {file_, second_}) {
      if (!svg_.empty()) wave::require_rereadable(file, "--svg");
    }
    const wave::DiffResult result = wave::diff(file_, second_, options_);
    if (!svg_.empty())
      write_file(svg_, wave::chart_of_difference(result, options_.request.reading));

    const bool passed = result.same() && (!strict_ || result.pairing.gaps.empty());
    json_ ? print_json(to_json(result, passed)) : print_text(result);
    return passed ? success : check_failed;
  }

 private:
  using Json = nlohmann::ordered_json;

  /// Offers only what would mend every gap.
  static std::string remedy_for(const std::vector<wave::Gap>& gaps) {
    if (std::ranges::any_of(gaps, [](const wave::Gap& gap) { return gap.names.empty(); }))
      return "";
    const bool can_map = std::ranges::all_of(gaps, &wave::Gap::is_unpaired);
    return fmt::format(", unless you {}--ignore them", can_map ? "--map or " : "");
  }

  void print_text(const wave::DiffResult& result) const {
    for (const std::string& note : result.notes()) log_info(note);
    std::string gaps = result.not_compared();
    if (strict_ && !gaps.empty()) gaps += "; that fails --strict" + remedy_for(result.pairing.gaps);
    for (const std::string& caveat : result.caveats) gaps += (gaps.empty() ? "" : "; ") + caveat;
    // A drift past the bound is among the differences.
    if (result.drift && !result.drift->is_past_bound()) print_line(result.describe_drift());
    if (result.same()) {
      return print_line(fmt::format("no difference in {}{}{}", result.compared(),
                                    gaps.empty() ? "" : "; ", gaps));
    }

    const std::vector<std::string> lines = result.describe();
    const std::size_t shown = rows_to_show(lines.size());
    for (std::size_t n = 0; n < shown; ++n) print_line(lines[n]);
    if (shown < lines.size()) {
      print_line(fmt::format("and {} more lines; --all prints them, and --pins chooses among them",
                             lines.size() - shown));
      if (!result.early_end.empty()) print_line(result.early_end);
    }
    if (!gaps.empty()) print_line(gaps);
    log_info(fmt::format("compared {}, of which {} {}", result.compared(), result.differing.size(),
                         result.differing.size() == 1 ? "differs" : "differ"));
  }

  static Json to_json(const wave::Drift& drift) {
    Json all;
    all["ppm"] = drift.rate ? Json(*drift.rate * 1e6) : Json();
    all["uncertainty_ppm"] = drift.rate ? Json(drift.uncertainty * 1e6) : Json();
    all["bound_ppm"] = std::round(drift.bound * 1e12) / 1e6;
    all["past_bound"] = drift.is_past_bound();
    all["steady"] = drift.is_steady;
    return all;
  }

  static Json to_json(const wave::DiffResult& result, bool passed) {
    using enum wave::Signal::Kind;
    const wave::Pairing& pairing = result.pairing;
    Json all;
    all["passed"] = passed;
    all["same"] = result.same();
    all["from"] = to_seconds(result.start);
    all["to"] = to_seconds(result.end);
    all["tolerance"] = to_seconds(result.tolerance);
    for (const auto& [kind, key] : {std::pair{logic, "pins"}, {value, "values"}, {event, "events"}})
      all["compared"][key] = pairing.count(kind);
    all["early_end"] = result.early_end.empty() ? Json() : Json(result.early_end);
    all["aligned_at"] = nullptr;
    if (const auto& at = result.aligned_at)
      all["aligned_at"] = std::vector{to_seconds((*at)[0]), to_seconds((*at)[1])};
    all["drift"] = result.drift ? to_json(*result.drift) : Json();
    all["unjudged_at_ends"] = result.unjudged_at_ends;
    all["caveats"] = result.caveats;

    Json& differences = all["differences"] = Json::array();
    for (const wave::DiffResult::Pin& pin : result.differing) {
      Json& entry = differences.emplace_back();
      entry["name"] = pin.name;
      entry["a"] = pairing.pairs[pin.pair].signals[0]->path;
      entry["b"] = pairing.pairs[pin.pair].signals[1]->path;
      entry["first"] = to_seconds(pin.first().at);
      entry["count"] = pin.count();
      entry["findings"] = result.describe(pin);
    }
    Json& gaps = all["not_compared"] = Json::array();
    for (const wave::Gap& gap : pairing.gaps) {
      Json& entry = gaps.emplace_back();
      entry["file"] = result.files[gap.side]->path().string();
      entry["why"] = gap.why;
      entry["names"] = gap.names;
    }
    for (const wave::DiffResult::Pin& pin : result.glitches) {
      for (const wave::Finding& finding : pin.findings) {
        Json& entry = gaps.emplace_back();
        entry["file"] = result.files[finding.side()]->path().string();
        entry["why"] = result.describe_glitch(pin, finding);
        entry["names"] = std::vector{pin.name};
      }
    }
    Json& renamed = all["other_names"] = Json::array();
    for (const wave::Pairing::Pair& pair : pairing.pairs) {
      const auto& [a, b] = pair.signals;
      if (a->path != b->path) renamed.emplace_back(std::vector{a->path, b->path});
    }
    return all;
  }

  wave::DiffOptions options_;
  std::string second_;
  std::string tolerance_;
  std::string drift_;
  std::string svg_;
  bool strict_ = false;
};

}  // namespace

std::unique_ptr<Command> diff_command() { return std::make_unique<Diff>(); }

}  // namespace camsim::cli
