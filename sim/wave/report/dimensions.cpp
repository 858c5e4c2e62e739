#include "sim/wave/report/dimensions.hpp"

#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/chart/lettering.hpp"
#include "sim/wave/check/check.hpp"
#include "sim/wave/rules/rule_file.hpp"

namespace camsim::wave {
namespace {

/// A rule without limits, whose name is its label.
TimingRule rule_of_phrase(std::string_view phrase) {
  const std::string where = "--dimension " + quote(phrase);
  TimingRule rule{.description = std::string(phrase), .where = where, .cases = {{}}};
  if (const std::size_t colon = phrase.find(": "); colon != phrase.npos) {
    rule.name = printable(trim(phrase.substr(0, colon)));
    phrase.remove_prefix(colon + 2);
  }
  Measurement& measurement = rule.cases.front();
  const auto add = [&](std::string_view text) {
    const Vocabulary vocabulary{{}, [](const std::string& pin) { return pin; }};
    measurement.terms.push_back(
        {within(where, [&] { return parse_expression(text, vocabulary, where); }),
         std::string(text)});
    return measurement.terms.back().expression->type == Expression::Type::event;
  };
  using enum Measurement::Kind;
  const std::size_t to = phrase.find(" to ");
  if (to == phrase.npos) {
    measurement.kind = add(phrase) ? period : width;
  } else if (add(phrase.substr(0, to)) && add(phrase.substr(to + 4))) {
    measurement.kind = phrase.substr(0, to) == phrase.substr(to + 4) ? period : since;
  } else {
    fail("{}: 'to' goes between two events, as in 'RG falls to SHP rises'", where);
  }
  return rule;
}

CheckResult measure_stretch(const Path& path, Request request,
                            std::shared_ptr<const RuleSet> rules) {
  request.pins.clear();
  request.ignore.clear();
  request.map = mappings_for(*rules, path, request);
  return check(path, std::move(rules), request);
}

/// One of the measurement's pins for which `row_of` gives "", or else "".
std::string pin_without_row(const Measurement& measurement,
                            const std::function<std::string(const std::string& pin)>& row_of) {
  for (const auto* terms : {&measurement.terms, &measurement.data}) {
    for (const Term& term : *terms) {
      for (const Expression* pin : pins_in(*term.expression)) {
        if (row_of(pin->pin).empty()) return pin->pin;
      }
    }
  }
  return "";
}

}  // namespace

void add_dimension(Chart& chart, const Observation& observation, std::string label, bool is_broken,
                   const std::function<std::string(const std::string& pin)>& row_of) {
  // Of the pins behind an event, the one with an edge there has caused it.
  const auto row_at = [&](Time at, const std::vector<Term>& terms) {
    std::string first;
    for (const Term& term : terms) {
      for (const Expression* pin : pins_in(*term.expression)) {
        std::string name = row_of(pin->pin);
        if (!name.empty() && chart.has_edge(chart.find_row(name).value(), at)) return name;
        if (first.empty()) first = name;
      }
    }
    return first;
  };
  using enum Measurement::Kind;
  const Measurement& measurement = *observation.measurement;
  std::vector<Term> starts = measurement.kind == setup ? measurement.data : measurement.terms;
  std::vector<Term> ends = measurement.kind == hold ? measurement.data : measurement.terms;
  if (measurement.kind == delay || measurement.kind == since) {
    starts.pop_back();
    ends.erase(ends.begin());
  }
  chart.add_dimension({row_at(observation.from, starts), row_at(observation.to, ends),
                       observation.from, observation.to, std::move(label), is_broken});
}

decltype(ChartOptions::annotate) dimensioning(const Path& path, const Request& request,
                                              const std::vector<std::string>& phrases,
                                              const std::vector<std::string>& rule_files) {
  require_rereadable(path, "a chart with --dimension or --rules");
  std::vector<CheckResult> results;
  if (!phrases.empty()) {
    auto asked = std::make_shared<RuleSet>();
    for (const std::string& phrase : phrases) asked->rules.push_back(rule_of_phrase(phrase));
    for (const Outcome& outcome :
         results.emplace_back(measure_stretch(path, request, asked)).outcomes) {
      if (!outcome.worst)
        fail("{}: the stretch that is drawn has no whole one", outcome.rule->where);
    }
  }
  if (!rule_files.empty())
    results.push_back(measure_stretch(path, request, load_rules(rule_files)));

  return [results, has_phrases = !phrases.empty()](Chart& chart, const RowOfWire& row_of_wire) {
    std::vector<std::string> missing;
    for (const CheckResult& result : results) {
      const auto row_of = [&](const std::string& pin) {
        for (const int wire : result.casting.source_of(pin).wires) {
          if (std::string row = row_of_wire(wire); !row.empty()) return row;
        }
        return std::string();
      };
      for (const Outcome& outcome : result.outcomes) {
        const std::string& name = outcome.rule->name;
        const std::optional<double> margin = outcome.margin();
        if (!margin) {
          missing.push_back(name);
          continue;
        }
        if (const auto pin = pin_without_row(*outcome.worst->measurement, row_of); !pin.empty()) {
          if (has_phrases && &result == &results.front())
            fail("{}: {} has no row in the chart", outcome.rule->where, quote(pin));
          missing.push_back(fmt::format("{} ({} has no row)", name, pin));
          continue;
        }
        const std::string limit = std::isfinite(*margin) ? " (" + outcome.limit() + ")" : "";
        const std::string label =
            (name.empty() ? "" : name + " ") + with_micro_sign(outcome.worst->text() + limit);
        add_dimension(chart, *outcome.worst, label, outcome.is_broken() && *margin < 0, row_of);
      }
    }
    if (!missing.empty()) log_info("nothing to dimension in this stretch: " + some_of(missing));
  };
}

}  // namespace camsim::wave
