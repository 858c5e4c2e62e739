#include "sim/fit/report.hpp"

#include <fmt/format.h>

#include <array>
#include <cctype>
#include <nlohmann/json.hpp>

#include "sim/base/document.hpp"
#include "sim/base/text.hpp"

namespace camsim::fit {
namespace {

using Lines = std::vector<std::string>;

std::string allowed_values(const Number& number) {
  return number.least == number.most ? fmt::format("only {}", number.least)
                                     : fmt::format("{} to {}", number.least, number.most);
}

void add_table(const Findings& findings, Lines& lines) {
  if (findings.numbers.empty()) return;
  std::vector<std::array<std::string, 6>> rows{
      {"number", "origin", "model", "fitted", "the capture allows", "seen on"}};
  for (const Number& number : findings.numbers) {
    rows.push_back({number.name, std::string(to_string(number.origin)),
                    std::to_string(number.model),
                    number.changed() ? std::to_string(number.fitted) : "same",
                    allowed_values(number), number.evidence});
  }
  std::array<std::size_t, 6> widths{};
  for (const auto& row : rows) {
    for (std::size_t n = 0; n < row.size(); ++n) widths[n] = std::max(widths[n], row[n].size());
  }
  for (const auto& row : rows) {
    std::string line;
    for (std::size_t n = 0; n < row.size(); ++n)
      line += fmt::format("{:{}}", row[n], widths[n] + 2);
    lines.emplace_back(trim(line));
  }
}

/// One line for each reason.
void add_untold(const Findings& findings, Lines& lines) {
  Lines reasons;
  for (const Untold& one : findings.untold) {
    if (std::ranges::count(reasons, one.why) == 0) reasons.push_back(one.why);
  }
  for (const std::string& why : reasons) {
    Lines names;
    for (const Untold& one : findings.untold) {
      if (one.why == why) names.push_back(one.name);
    }
    lines.push_back(fmt::format("not told: {}: {}", join(names, ", "), why));
  }
}

void add_failures(const Findings& findings, Lines& lines) {
  for (const Number& number : findings.numbers) {
    if (!number.contradicts_datasheet()) continue;
    lines.push_back(fmt::format(
        "AGAINST THE DATASHEET: {} is {} as {}, but the capture fits {}. No profile changes it",
        number.name, to_string(number.origin), number.model, number.fitted));
  }
  for (const std::string& text : findings.unexplained) lines.push_back("UNEXPLAINED: " + text);
}

std::string verdict_on(const Findings& findings) {
  const auto changed = std::ranges::count_if(findings.numbers, [](const Number& number) {
    return number.changed() && !number.contradicts_datasheet();
  });
  const std::string change =
      changed == 0 ? "no number" : count_of(static_cast<double>(changed), "number");
  return fmt::format("{} changed; the model {} the capture", change,
                     findings.all_explained() ? "agrees with" : "still differs from");
}

/// Names come from files and plug-ins, and must not end the comment.
std::string as_comment(std::string_view text) {
  return "# " + join(split(printable(text), "\n"), " ") + "\n";
}

std::string as_key(const std::string& name) {
  const bool plain = std::ranges::all_of(name, [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '_' || letter == '.';
  });
  return plain ? name : nlohmann::json(name).dump();
}

/// The entries of the starting profile that stand, each with the comment at its line's end.
std::string kept_entries(const Findings& findings, const Path& start) {
  const std::string text = Node::read_text(start);
  const Node profile = Node::parse(text, start);
  std::string kept;
  for (const Node& entry : profile.entries()) {
    const bool replaced = std::ranges::any_of(findings.numbers, [&](const Number& number) {
      return number.changed() && same_name(number.name, entry.key());
    });
    if (replaced || same_name(entry.key(), "board")) continue;
    std::string_view rest = std::string_view(text).substr(std::min(entry.offset(), text.size()));
    rest = rest.substr(0, rest.find_first_of("\r\n"));
    const std::size_t mark = rest.find(" #");
    kept += fmt::format("{}: {}", as_key(entry.key()), entry.joined());
    kept += mark == rest.npos ? "\n" : "  " + as_comment(trim(rest.substr(mark + 2)));
  }
  return kept;
}

}  // namespace

Lines report_lines(const Findings& findings) {
  Lines lines = findings.notes;
  if (const auto& error = findings.clock_error) {
    lines.push_back(
        fmt::format("the analyser's clock is {:+.1f} ppm off the camera's ({:+.1f} to {:+.1f})",
                    error->likeliest, error->least, error->most));
  }
  add_table(findings, lines);
  add_untold(findings, lines);
  add_failures(findings, lines);
  if (!findings.all_explained())
    lines.emplace_back(
        "check that --set gives the camera's straps, its mode and what a host has written");
  lines.push_back(verdict_on(findings));
  return lines;
}

nlohmann::ordered_json to_json(const Findings& findings) {
  using Json = nlohmann::ordered_json;
  Json all;
  all["board"] = findings.board;
  all["passed"] = findings.all_explained();
  all["clock_error"] = nullptr;
  if (const auto& error = findings.clock_error) {
    all["clock_error"]["ppm"] = error->likeliest;
    all["clock_error"]["least"] = error->least;
    all["clock_error"]["most"] = error->most;
  }
  all["numbers"] = Json::object();
  for (const Number& number : findings.numbers) {
    Json& entry = all["numbers"][number.name];
    entry["origin"] = to_string(number.origin);
    entry["model"] = number.model;
    entry["fitted"] = number.fitted;
    entry["least"] = number.least;
    entry["most"] = number.most;
    entry["evidence"] = number.evidence;
  }
  all["untold"] = Json::object();
  for (const Untold& one : findings.untold) all["untold"][one.name] = one.why;
  all["unexplained"] = findings.unexplained;
  all["notes"] = findings.notes;
  return all;
}

std::string profile_text(const Findings& findings, const Path& start) {
  std::string text =
      as_comment(fmt::format("Fitted to {}: {}.", findings.capture, verdict_on(findings)));
  Lines failures;
  add_failures(findings, failures);
  for (const std::string& line : failures) text += as_comment(line);
  text += fmt::format("board: {}\n", findings.board);

  std::string remarks;
  for (const Number& number : findings.numbers) {
    const std::string entry = fmt::format("{}: {}", as_key(number.name), number.fitted);
    const std::string sureness = "the capture allows " + allowed_values(number);
    if (number.contradicts_datasheet()) {
      remarks += as_comment(
          fmt::format("{}  NOT SET, as it is {}; {}", entry, to_string(number.origin), sureness));
    } else if (number.changed()) {
      text += entry + "  " + as_comment(fmt::format("was {}; {}", number.model, sureness));
    } else {
      remarks += as_comment(fmt::format("{} stays at {}; {}", number.name, number.model, sureness));
    }
  }
  if (!start.empty()) text += kept_entries(findings, start);
  Lines untold;
  add_untold(findings, untold);
  for (const std::string& line : untold) remarks += as_comment(line);
  return remarks.empty() ? text : text + "\n" + remarks;
}

}  // namespace camsim::fit
