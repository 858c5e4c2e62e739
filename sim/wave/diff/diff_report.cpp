// A comparison's result in words.
#include <fmt/format.h>

#include "sim/base/text.hpp"
#include "sim/wave/diff/diff.hpp"

namespace camsim::wave {
namespace {

std::string describe_finding(const DiffResult& result, const Finding& finding) {
  using enum Finding::Kind;
  std::string size = result.locator.length(finding.size, result.slack);
  if (size == to_string(finding.size)) size = with_digits(finding.size);
  if (finding.size == Time::zero()) size = "no width";
  if (finding.kind == late || finding.kind == early) {
    const char* edges[] = {"falls", "rises", "goes to x", "goes to z"};
    return fmt::format("{} {} {}", edges[static_cast<int>(finding.level)], size,
                       finding.kind == late ? "late" : "early");
  }
  if (finding.kind == wrong_level) return fmt::format("is wrongly {}", name_of(finding.level));
  const char* const lacks = finding.level == Level::unknown ? "lacks an" : "lacks a";
  return fmt::format("{} {} pulse of {}", finding.kind == missing_pulse ? lacks : "has an extra",
                     name_of(finding.level), size);
}

std::string describe_first(const DiffResult& result, const DiffResult::Pin& pin) {
  if (!pin.findings.empty()) return describe_finding(result, pin.findings.front());
  if (result.pairing.pairs[pin.pair].kind == Signal::Kind::event)
    return pin.value.values[1].empty() ? "lacks an event" : "has an extra event";
  return fmt::format("is {} instead of {}", pin.value.spelt(1), pin.value.spelt(0));
}

/// With no more decimals than `uncertainty` leaves meaning to.
std::string in_ppm(double rate, double uncertainty) {
  const int decimals =
      std::clamp(static_cast<int>(-std::floor(std::log10(uncertainty * 1e6))), 0, 3);
  return fmt::format("{:.{}f} ppm", std::abs(rate) * 1e6, decimals);
}

}  // namespace

std::vector<std::string> DiffResult::describe(const Pin& pin) const {
  if (pin.findings.empty()) {
    return {fmt::format("{} {} {}", pin.name, describe_first(*this, pin),
                        Locator::name(pin.first(), pin.value.count))};
  }
  std::vector<std::string> lines;
  lines.reserve(pin.findings.size() + 1);
  for (const Finding& finding : pin.findings) {
    lines.push_back(fmt::format("{} {} {}", pin.name, describe_finding(*this, finding),
                                Locator::name(finding.first, finding.count)));
  }
  if (pin.others > 0)
    lines.push_back(fmt::format("{} differs {} more times", pin.name, pin.others));
  return lines;
}

std::vector<std::string> DiffResult::describe() const {
  std::vector<std::string> lines;
  if (drift && drift->is_past_bound()) lines.push_back(describe_drift());
  if (!differing.empty()) {
    const Pin& pin = differing.front();
    lines.push_back(fmt::format("first difference: {} {} at {}", pin.name,
                                describe_first(*this, pin), locator.full_name(pin.first())));
  }
  for (const Pin& pin : differing) {
    for (std::string& line : describe(pin)) lines.push_back(std::move(line));
  }
  if (!early_end.empty()) lines.push_back(early_end);
  return lines;
}

std::string DiffResult::describe_drift() const {
  if (!drift) return "";
  const std::string file = files[1]->path().string();
  const std::string bound = fmt::format("{:g} ppm", drift->bound * 1e6);
  if (!drift->rate) {
    const char* const cause =
        drift->is_steady ? "too few of its edges show one" : "no one rate fits most of its edges";
    return fmt::format("no drift is found in {}, as {}{}", file, cause,
                       aligned_at || same() ? "" : "; if the files start apart, use --align");
  }
  const double rate = *drift->rate;
  if (drift->uncertainty > std::max(drift->bound, std::abs(rate)))
    return fmt::format("{} is too short to measure a drift; up to {} is allowed for", file, bound);
  std::string text = fmt::format("the clock of {} runs {} {}", file,
                                 in_ppm(rate, drift->uncertainty), rate < 0 ? "slow" : "fast");
  if (drift->uncertainty >= 1e-6)
    text += fmt::format(" (give or take {})", in_ppm(drift->uncertainty, 1));
  if (drift->is_past_bound()) {
    text += ", which is past the bound of " + bound;
  } else {
    text += std::abs(rate) > drift->bound + 0.5e-6 ? ", of which " + bound : ", which";
    text += " is allowed for";
  }
  return drift->is_steady ? text : text + "; but that rate does not fit all of its edges";
}

std::string DiffResult::describe_glitch(const Pin& pin, const Finding& finding) const {
  const bool is_one = finding.count == 1;
  return fmt::format(
      "{} of no width on {} {} {}, only in {}",
      count_of(static_cast<double>(finding.count), fmt::format("{} pulse", name_of(finding.level))),
      pin.name, is_one ? "at" : "from", Locator::name(finding.first),
      files[finding.side()]->path().string());
}

std::string DiffResult::compared() const {
  using enum Signal::Kind;
  std::vector<std::string> counts;
  for (const auto& [kind, noun] : {std::pair{logic, "pin"}, {value, "value"}, {event, "event"}}) {
    if (const std::size_t count = pairing.count(kind); count > 0)
      counts.push_back(count_of(static_cast<double>(count), noun));
  }
  if (counts.size() == 3) counts = {counts[0] + ", " + counts[1], counts[2]};
  return fmt::format("{} over {}", counts.empty() ? "nothing" : join(counts, " and "),
                     to_string(end - start));
}

std::string DiffResult::not_compared() const {
  std::vector<std::string> counts;
  counts.reserve(pairing.gaps.size());
  for (const Gap& gap : pairing.gaps)
    counts.push_back(gap.names.empty() ? gap.why : fmt::format("{} {}", gap.names.size(), gap.why));
  if (glitches.size() == 1 && glitches[0].findings.size() == 1) {
    counts.push_back(describe_glitch(glitches[0], glitches[0].findings[0]));
  } else if (!glitches.empty()) {
    counts.push_back(fmt::format("pulses of no width on {}, the first on {} at {}",
                                 count_of(static_cast<double>(glitches.size()), "pin"),
                                 glitches[0].name, Locator::name(glitches[0].first())));
  }
  return counts.empty() ? "" : "not compared: " + join(counts, ", ");
}

std::vector<std::string> DiffResult::notes() const {
  std::vector<std::string> lines = remarks;
  if (!glitches.empty()) lines.emplace_back("--strict compares pulses of no width");
  if (!unjudged_at_ends.empty()) {
    lines.push_back(
        "not judged, as its partner may lie outside the other file: the first or last edge of " +
        some_of(unjudged_at_ends));
  }
  for (const Gap& gap : pairing.gaps) {
    if (!gap.names.empty()) lines.push_back(fmt::format("{}: {}", gap.why, some_of(gap.names)));
  }
  std::vector<std::string> loose;
  for (const Pairing::Pair& pair : pairing.pairs) {
    if (pair.by_tail) loose.push_back(pair.signals[0]->path + " with " + pair.signals[1]->path);
  }
  if (!loose.empty()) lines.push_back("paired by the ends of their paths: " + some_of(loose, 3));
  return lines;
}

}  // namespace camsim::wave
