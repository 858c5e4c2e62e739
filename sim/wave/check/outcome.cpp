#include "sim/wave/check/outcome.hpp"

#include <algorithm>

#include "sim/base/duration.hpp"
#include "sim/base/error.hpp"

namespace camsim::wave {

std::string Observation::text() const {
  if (!remark.empty() || !value) return remark;
  return measurement->limits.amount(*value, measurement->limits.digits_for(*value, *value));
}

Outcome::Verdict Outcome::verdict() const {
  if (violations > 0) return Verdict::fail;
  return judged > 0 && obstacle.empty() ? Verdict::pass : Verdict::not_judged;
}

bool Outcome::is_incomplete() const {
  return !is_left_out && (verdict() == Verdict::not_judged || !gaps.empty());
}

std::string_view Outcome::verdict_in_words() const {
  constexpr std::string_view words[] = {"pass", "fail", "not judged"};
  return words[static_cast<int>(verdict())];
}

std::optional<double> Outcome::margin() const {
  const bool only_forbids = measurement->kind == Measurement::Kind::never ||
                            measurement->kind == Measurement::Kind::order;
  if (only_forbids || !has_figures()) return std::nullopt;
  return std::min(limits().margin(lowest), limits().margin(highest));
}

const Observation* Outcome::most_telling() const {
  if (is_broken() && !(margin() && *margin() < 0)) return &first_violations.front();
  return worst ? &*worst : nullptr;
}

std::string Outcome::limit() const {
  return limits().text(is_broken() ? limits().digits_for(lowest, highest) : 5);
}

std::string Outcome::measured() const {
  std::string text;
  if (has_figures())
    text = limits().range(lowest, highest, is_broken() ? limits().digits_for(lowest, highest) : 5);
  const auto add = [&](const std::string& more) { text += (text.empty() ? "" : "; ") + more; };
  if (!is_broken() && !obstacle.empty()) add(obstacle);
  if (is_broken() && !first_violations.front().remark.empty()) add(first_violations.front().remark);
  return text.empty() ? "the file has none to measure" : text;
}

std::string Outcome::violations_in_short() const {
  return Locator::name(first_violations.front().place, violations);
}

std::vector<std::string> Outcome::violation_lines(std::size_t most) const {
  std::vector<std::string> lines;
  for (const Observation& violation : first_violations) {
    if (lines.size() < most) lines.push_back(describe(violation));
  }
  if (violations > std::ssize(lines))
    lines.push_back(fmt::format("and {} more", violations - std::ssize(lines)));
  return lines;
}

std::string Outcome::figures() const {
  if (judged == 0) return "Not measured: " + measured();
  return fmt::format("Judged {}: {}{}", judged == 1 ? "once" : fmt::format("{} times", judged),
                     measured(), margin() ? "; worst margin " + margin_in_words() : "");
}

std::string Outcome::margin_in_words() const {
  const std::optional<double> room = margin();
  if (!room) return {};
  return (*room < 0 ? "-" : *room > 0 ? "+" : "") + limits().amount(std::abs(*room));
}

std::string describe(const Observation& violation) {
  const std::string time = with_digits(violation.place.at);
  const std::string place = Locator::name(violation.place);
  return fmt::format("at {}{}: {}", time, place == time ? "" : " (" + place + ")",
                     violation.text());
}

}  // namespace camsim::wave
