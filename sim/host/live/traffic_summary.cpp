#include "sim/host/live/traffic_summary.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "sim/boards/catalogue/catalogue.hpp"
#include "sim/boards/names.hpp"

namespace camsim {
namespace {

class SummarySection {
 public:
  void add(const std::string& name, bool used, const std::string& how) {
    ++total_;
    if (!used) return unused_.push_back(name);
    rows_ += fmt::format("  {:<24}{}\n", name, how);
  }

  std::string text(std::string_view title) const {
    constexpr std::size_t width = 100;
    std::string text =
        fmt::format("{} exercised: {} of {}\n{}", title, total_ - unused_.size(), total_, rows_);
    if (unused_.empty()) return text;
    text += fmt::format("{} not exercised:\n", title);
    std::string line;
    for (const std::string& name : unused_) {
      if (!line.empty()) line += ',';
      if (line.size() + name.size() + 3 > width) {
        text += ' ' + line + '\n';
        line.clear();
      }
      line += ' ' + name;
    }
    return text + ' ' + line + '\n';
  }

 private:
  std::size_t total_ = 0;
  std::string rows_;
  std::vector<std::string> unused_;
};

}  // namespace

TrafficSummary::TrafficSummary(std::string_view board, const Names& names) {
  for (const std::string& command : board_type(board).commands) commands_[command] = 0;
  for (const Property& property : names.all()) {
    if (property.field != nullptr && !property.is_alias &&
        property.field->spec->access != Access::reserved)
      fields_[property.field->name] = {};
  }
}

void TrafficSummary::count(const Exchange& exchange) {
  if (exchange.refused) return;
  const auto command = commands_.find(exchange.command);
  if (command != commands_.end() && !exchange.continued) ++command->second;
  for (const NamedValue& each : exchange.fields) {
    if (const auto field = fields_.find(each.name); field != fields_.end())
      ++(exchange.written ? field->second.written : field->second.read);
  }
}

std::string TrafficSummary::text() const {
  SummarySection commands;
  for (const auto& [name, count] : commands_) commands.add(name, count > 0, std::to_string(count));
  SummarySection fields;
  for (const auto& [name, uses] : fields_) {
    fields.add(name, uses.read + uses.written > 0,
               fmt::format("{} read, {} written", uses.read, uses.written));
  }
  return commands.text("commands") + fields.text("registers");
}

std::string TrafficSummary::json() const {
  nlohmann::json summary;
  summary["commands"] = commands_;
  summary["registers"] = nlohmann::json::object();
  for (const auto& [name, uses] : fields_)
    summary["registers"][name] = {{"read", uses.read}, {"written", uses.written}};
  return summary.dump(2) + '\n';
}

}  // namespace camsim
