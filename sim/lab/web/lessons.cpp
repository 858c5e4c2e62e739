#include "sim/lab/web/lessons.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "sim/base/embedded.hpp"
#include "sim/base/text.hpp"
#include "sim/host/control/child_camsim.hpp"
#include "sim/scenario/exercise.hpp"
#include "sim/simulation/eeprom_file.hpp"

namespace camsim::lab {

using nlohmann::json;

namespace {

/// The `repair` step, or else the first `predict`.
const Node& task_of(const Node& document) {
  if (const Node* repair = scenario::find_repair(document)) return *repair;
  for (const Node& step : document.at("steps").items()) {
    if (step.kind() == Node::Kind::map && step.find("predict") != nullptr)
      return step.at("predict");
  }
  document.at("steps").fail("a lesson needs a 'predict' step, or a 'repair' step");
}

bool is_repair(const Node& task) { return same_name(task.key(), "repair"); }

std::string text_under(const Node& node, std::string_view key) {
  return node.find(key) != nullptr ? node.at(key).joined() : "";
}

json texts_under(const Node& node, std::string_view key) {
  json map = json::object();
  if (node.find(key) == nullptr) return map;
  for (const Node& entry : node.at(key).entries()) map[lower_case(entry.key())] = entry.joined();
  return map;
}

std::vector<std::string> items_under(const Node& node, std::string_view key) {
  std::vector<std::string> texts;
  if (node.find(key) == nullptr) return texts;
  for (const Node& item : node.at(key).items()) texts.push_back(item.text());
  return texts;
}

std::string run_camsim(std::vector<std::string> arguments) {
  return ChildCamsim(std::move(arguments)).await_output();
}

/// What follows `mark` in the first line that begins with it.
std::optional<std::string> line_after(const std::string& report, std::string_view mark) {
  for (const std::string& line : split(report, "\n")) {
    if (trim(line).starts_with(mark)) return std::string(trim(line).substr(mark.size()));
  }
  return std::nullopt;
}

}  // namespace

Lessons::Lessons(const std::vector<Path>& paths) {
  for (const EmbeddedFile& embedded : embedded_files()) {
    if (embedded.name.ends_with(".yaml"))
      write_file(built_in_.path() / embedded.name, embedded.bytes);
  }
  std::vector<Path> all{built_in_.path()};
  all.insert(all.end(), paths.begin(), paths.end());
  for (const scenario::Scenario& lesson : scenario::load_scenarios(all)) {
    if (!lesson.swept.empty()) lesson.source->at("sweep").fail("a lesson cannot have a sweep");
    // An exercise is several cases.
    if (!files_.empty() && files_.back() == absolute(lesson.file)) continue;
    files_.push_back(absolute(lesson.file));
    std::string id = lesson.file.stem();
    while (std::ranges::count(ids_, id) > 0) id += "+";
    ids_.push_back(id);
  }
  list();  // So that a teacher hears of a mistake now.
}

const Path& Lessons::file(std::size_t index) const {
  if (index >= files_.size()) fail("there is no such lesson");
  return files_[index];
}

json Lessons::list() const {
  json lessons = json::array();
  for (std::size_t index = 0; index < files_.size(); ++index) {
    const Node document = Node::load(files_[index]);
    const Node& task = task_of(document);
    json lesson{{"id", ids_[index]},
                {"name", document.at("name").text()},
                {"text", text_under(document, "description")},
                {"question", task.at(is_repair(task) ? "task" : "question").text()},
                {"look", texts_under(task, "look")},
                {"change", texts_under(task, "try")},
                {"after", text_under(task, "after")},
                {"choices", json::array()},
                {"hints", items_under(task, "hints")}};
    if (is_repair(task)) {
      lesson["tools"] = items_under(task, "tools");
    } else {
      for (const Node& choice : task.at("choices").items())
        lesson["choices"].push_back(choice.at("text").text());
    }
    lessons.push_back(std::move(lesson));
  }
  return lessons;
}

std::optional<Lessons::Exercise> Lessons::exercise(std::size_t index) const {
  const Node document = Node::load(file(index));
  const Node& task = task_of(document);
  if (!is_repair(task)) return std::nullopt;
  Exercise exercise{items_under(task, "tools")};
  for (const Node& entry : task.at("fault").entries()) {
    if (!has_name(exercise.tools, entry.key())) exercise.hidden.push_back(entry.key());
  }
  return exercise;
}

std::vector<std::string> Lessons::board_arguments(std::size_t index, const Path& scratch) const {
  const Node document = Node::load(file(index));
  std::vector<std::string> arguments{document.at("board").text()};
  for (const char* key : {"seed", "profile", "stimulus", "preset"}) {
    if (document.find(key) != nullptr)
      arguments.push_back(fmt::format("--{}={}", key, document.at(key).text()));
  }
  if (const Node* eeprom = document.find("eeprom")) {
    const Path copy = absolute(scratch / "eeprom").replace_extension(eeprom->path().extension());
    write_file(copy, read_file(eeprom->path(), largest_image_file));
    arguments.push_back("--eeprom=" + copy.string());
  }
  for (const Node* set : {document.find("set"), task_of(document).find("fault")}) {
    if (set == nullptr) continue;
    for (const Node& entry : set->entries())
      arguments.push_back(fmt::format("--set={}={}", entry.key(), entry.text()));
  }
  if (const Node* at = document.find("at")) {
    for (const Node& item : at->items()) arguments.push_back("--at=" + item.text());
  }
  return arguments;
}

json Lessons::verdict(std::size_t index, bool right, std::string_view evidence) const {
  const Node document = Node::load(file(index));
  return {{"right", right},
          {"evidence", evidence},
          {"why", right ? text_under(task_of(document), "why") : ""}};
}

json Lessons::check(std::size_t index, int choice) const {
  const std::string report = run_camsim({"run", file(index)});
  const auto result = line_after(report, fmt::format("choice {} ", choice));
  if (!result) fail("The lesson could not be run: {}", report);
  return verdict(index, *result == "came true", *result);
}

json Lessons::judge(std::size_t index, const std::vector<std::string>& changes) const {
  std::vector<std::string> arguments{"run", file(index)};
  for (const std::string& change : changes) arguments.push_back("--repair=" + change);
  if (changes.empty()) arguments.emplace_back("--repair=none");
  const std::string report = run_camsim(arguments);
  if (const auto refusal = line_after(report, "refused: ")) return verdict(index, false, *refusal);
  if (!line_after(report, "1 passed")) fail("The exercise could not be run: {}", report);
  return verdict(index, true, "");
}

}  // namespace camsim::lab
