#include "sim/traffic/comparison.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "sim/base/text.hpp"

namespace camsim::traffic {
namespace {

constexpr const char* excuse_keys[] = {"", "light", "earlier-state", "field-timing", "busy"};

std::string_view words_for(Excuse excuse) {
  constexpr std::string_view words[] = {"", "the light", "the camera's state before the capture",
                                        "the moment in the field",
                                        "how long the camera stays busy"};
  return words[static_cast<int>(excuse)];
}

}  // namespace

std::string line_of(const Difference& difference) {
  const std::string text = difference.name + " " + difference.text;
  if (difference.excuse == Excuse::none) return "differs: " + text;
  return fmt::format("not counted: {}; that depends on {}", text, words_for(difference.excuse));
}

nlohmann::json to_json(const std::vector<Difference>& differences) {
  nlohmann::json all = nlohmann::json::array();
  for (const auto& [name, text, excuse, of_timing] : differences) {
    nlohmann::json& one = all.emplace_back();
    one["name"] = name;
    one["text"] = text;
    one["of"] = of_timing ? "timing" : "bytes";
    one["counted"] = excuse == Excuse::none;
    if (excuse != Excuse::none) one["depends_on"] = excuse_keys[static_cast<int>(excuse)];
  }
  return all;
}

std::vector<Difference> Comparison::add(const Entry& entry) {
  const auto* exchange = std::get_if<Exchange>(&entry.event.what);
  compared_ += entry.compared ? 1 : 0;
  timed_ += entry.delay ? 1 : 0;
  if (!entry.compared && exchange != nullptr && !(exchange->reply.empty() && entry.ours.empty()))
    ++passed_over_;
  if (std::ranges::count(entry.differences, Excuse::none, &Difference::excuse) != 0) ++differing_;
  std::vector<Difference> shown;
  for (const Difference& difference : entry.differences) {
    if (difference.excuse != Excuse::none) {
      Excused& kind = excused_[difference.excuse];
      ++kind.count;
      const std::string name = (difference.of_timing ? "the time of " : "") + difference.name;
      if (!kind.names.insert(name).second) continue;
    }
    shown.push_back(difference);
  }
  return shown;
}

std::vector<std::string> Comparison::summary() const {
  const auto replies = [](std::int64_t count) {
    return fmt::format("{} {}", count, count == 1 ? "reply" : "replies");
  };
  std::vector<std::string> lines;
  for (const auto& [excuse, kind] : excused_) {
    lines.push_back(fmt::format("not counted, as it depends on {}: {} in {}", words_for(excuse),
                                count_of(static_cast<double>(kind.count), "difference"),
                                some_of({kind.names.begin(), kind.names.end()}, 8)));
  }
  if (passed_over_ > 0)
    lines.push_back(fmt::format("not compared: {}; the log says why", replies(passed_over_)));
  const std::string_view scope = timed_ > 0 ? "bytes and timing" : "bytes, but not in timing";
  lines.push_back(differing_ == 0
                      ? fmt::format("no difference: {} compared in {}", replies(compared_), scope)
                      : fmt::format("DIFFERENT: {} of {}, compared in {}", differing_,
                                    replies(compared_), scope));
  return lines;
}

nlohmann::json Comparison::json() const {
  nlohmann::json verdict;
  verdict["kind"] = "verdict";
  verdict["compared"] = compared_;
  verdict["timed"] = timed_;
  verdict["differing"] = differing_;
  verdict["not_compared"] = passed_over_;
  return verdict;
}

}  // namespace camsim::traffic
