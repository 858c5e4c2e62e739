#include "sim/simulation/report_log.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "models/common/systemc.hpp"
#include "sim/base/log.hpp"

namespace camsim {
namespace {
constexpr long shown_per_rule = 3;
constexpr std::size_t most_notes = 1000;
}  // namespace

ReportLog::ReportLog(Diagnostics& diagnostics, bool print)
    : diagnostics_(diagnostics),
      print_(print),
      previous_(diagnostics.set_report_handler([this](const Report& report) { add(report); })) {}

ReportLog::~ReportLog() {
  diagnostics_.set_report_handler(previous_);
  for (const auto& [rule, count] : counts_) {
    if (print_ && count > shown_per_rule)
      log_warning(fmt::format("{}: {} times in all", rule, count));
  }
}

void ReportLog::add(const Report& report) {
  const Rule* rule = report.broken;
  if (rule != nullptr ? ++counts_[rule->name] > shown_per_rule
                      : notes_.size() >= most_notes || !notes_.insert(report.text).second) {
    return;
  }
  std::string text = report.text;
  if (const std::string bytes = to_hex(diagnostics_.bytes_concerned());
      rule != nullptr && text.find(bytes) == std::string::npos) {
    text += fmt::format(" (bytes {})", bytes);
  }
  if (rule != nullptr) text += fmt::format("; {} [{}]", rule->remedy, rule->name);
  items_.push_back({now(), rule, std::move(text), std::string(report.chip)});
  if (print_) log(rule != nullptr ? LogLevel::warning : LogLevel::info, items_.back().line());
}

std::string ReportLog::Item::line() const {
  return fmt::format("at {:.6f} s: {}", to_seconds(at), text);
}

std::vector<std::string> ReportLog::lines() const {
  std::vector<std::string> lines(items_.size());
  std::ranges::transform(items_, lines.begin(), &Item::line);
  return lines;
}

}  // namespace camsim
