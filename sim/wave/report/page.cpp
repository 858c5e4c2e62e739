#include "sim/wave/report/page.hpp"

#include "sim/base/duration.hpp"
#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/report/diagrams.hpp"

namespace camsim::wave {
namespace {

constexpr std::string_view page_head = R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body{font:15px/1.45 system-ui,sans-serif;color:#1c1c1c;background:#fff;max-width:1150px;margin:2em auto;padding:0 1em;overflow-wrap:anywhere}
h1{font-size:1.5em;margin-bottom:.2em}h2{font-size:1.15em;margin:0}p,ol,ul{margin:.4em 0}
section{border-top:1px solid #ccc;margin-top:1.5em;padding-top:1em;break-inside:avoid}
table{border-collapse:collapse;width:100%;margin-top:1em}th,td{text-align:left;vertical-align:top;padding:.25em .9em .25em 0;border-bottom:1px solid #e3e3e3}
td:first-child,.figure{white-space:nowrap}.figure{text-align:right}a{color:inherit}svg{max-width:100%;height:auto}
.verdict{font-size:.85em;padding:.1em .5em;border-radius:3px;white-space:nowrap}
.pass{color:#0b5a1e;background:#dcf3e1}.fail{color:#fff;background:#b3261e}.open{color:#5c4400;background:#ffe9a8}.aside{color:#555}
</style>
)";

std::string badge(std::string_view style, std::string_view words) {
  return fmt::format(R"(<b class="verdict {}">{}</b>)", style, words);
}

std::string badge(const Outcome& outcome) {
  constexpr std::string_view styles[] = {"pass", "fail", "open"};
  return badge(styles[static_cast<int>(outcome.verdict())], outcome.verdict_in_words());
}

std::string list_of(std::string_view tag, const std::vector<std::string>& items) {
  std::string html;
  for (const std::string& item : items) html += "<li>" + escape_markup(item) + "</li>\n";
  return items.empty() ? "" : fmt::format("<{0}>\n{1}</{0}>\n", tag, html);
}

std::string overview(const CheckResult& result) {
  std::string html =
      R"(<table><tr><th>Verdict<th>Rule<th>Limit<th>Measured<th class="figure">Judged)"
      R"(<th class="figure">Margin<th class="figure">Violations)";
  for (std::size_t n = 0; n < result.outcomes.size(); ++n) {
    const Outcome& outcome = result.outcomes[n];
    html += fmt::format(
        "\n<tr><td>{}<td><a href=\"#rule-{}\">{}</a><td>{}<td>{}<td class=\"figure\">{}"
        "<td class=\"figure\">{}<td class=\"figure\">{}",
        badge(outcome), n + 1, escape_markup(outcome.rule->name), escape_markup(outcome.limit()),
        escape_markup(outcome.measured()), outcome.judged, escape_markup(outcome.margin_in_words()),
        outcome.violations);
  }
  return html + "\n</table>\n";
}

std::string section(const Outcome& outcome, std::size_t number, const std::string& diagram) {
  const TimingRule& rule = *outcome.rule;
  std::string html = fmt::format("<section id=\"rule-{}\">\n<h2>{} {}</h2>\n", number,
                                 badge(outcome), escape_markup(rule.name));
  if (!rule.description.empty()) html += "<p>" + escape_markup(rule.description) + "</p>\n";
  html += fmt::format("<p>{}: {} <span class=\"aside\">({})</span></p>\n<p>{}.</p>\n",
                      escape_markup(outcome.measurement->text), escape_markup(outcome.limit()),
                      escape_markup(rule.where), escape_markup(outcome.figures()));
  if (!diagram.empty()) {
    html += fmt::format("<p>Worst case, {}</p>\n{}",
                        escape_markup(describe(*outcome.most_telling())), diagram);
  }
  if (outcome.is_broken())
    html += "<p>Violations:</p>\n" + list_of("ul", outcome.violation_lines());
  if (!outcome.gaps.empty()) html += "<p>Not judged:</p>\n" + list_of("ul", outcome.gaps);
  return html + "</section>\n";
}

}  // namespace

std::string report_page(const CheckResult& result, const Path& path, const ReadOptions& reading,
                        bool strict) {
  const std::string title =
      escape_markup(fmt::format("{} against {}", path.filename().string(), result.rules->title));
  std::string html(page_head);
  html += fmt::format("<title>{0}</title>\n<h1>{0}</h1>\n<p>{1} {2}; from {3} to {4}{5}.</p>\n",
                      title, result.passes(strict) ? badge("pass", "pass") : badge("fail", "fail"),
                      result.summary(), with_digits(result.window.from),
                      with_digits(result.window.to), strict ? ", with --strict" : "");
  std::vector<std::string> remarks = result.hints();
  for (const std::string& gap : result.gaps()) remarks.push_back("Not judged: " + gap);
  html += list_of("ul", remarks) + overview(result);
  const std::vector<std::string> diagrams = worst_case_diagrams(result, path, reading);
  for (std::size_t n = 0; n < diagrams.size(); ++n)
    html += section(result.outcomes[n], n + 1, diagrams[n]);
  return html + "</html>\n";
}

}  // namespace camsim::wave
