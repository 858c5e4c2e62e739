#include "sim/lab/lessons.hpp"

#include <nlohmann/json.hpp>

#include "sim/base/embedded.hpp"
#include "sim/base/text.hpp"
#include "sim/host/control/child_camsim.hpp"
#include "sim/scenario/scenario.hpp"
#include "sim/simulation/eeprom_file.hpp"

namespace camsim::lab {

using nlohmann::json;

namespace {

const Node& prediction_of(const Node& document) {
  for (const Node& step : document.at("steps").items()) {
    if (step.kind() == Node::Kind::map && step.find("predict") != nullptr)
      return step.at("predict");
  }
  document.at("steps").fail("a lesson needs a 'predict' step");
}

std::string text_under(const Node& node, std::string_view key) {
  return node.find(key) != nullptr ? node.at(key).joined() : "";
}

json texts_under(const Node& node, std::string_view key) {
  json map = json::object();
  if (node.find(key) == nullptr) return map;
  for (const Node& entry : node.at(key).entries()) map[lower_case(entry.key())] = entry.joined();
  return map;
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
    files_.push_back(absolute(lesson.file));
  }
  list();  // So that a teacher hears of a mistake now.
}

const Path& Lessons::file(std::size_t index) const {
  if (index >= files_.size()) fail("there is no such lesson");
  return files_[index];
}

json Lessons::list() const {
  json lessons = json::array();
  for (const Path& path : files_) {
    const Node document = Node::load(path);
    const Node& prediction = prediction_of(document);
    json choices = json::array();
    for (const Node& choice : prediction.at("choices").items())
      choices.push_back(choice.at("text").text());
    lessons.push_back({{"name", document.at("name").text()},
                       {"text", text_under(document, "description")},
                       {"question", prediction.at("question").text()},
                       {"choices", choices},
                       {"look", texts_under(prediction, "look")},
                       {"change", texts_under(prediction, "try")},
                       {"after", text_under(prediction, "after")}});
  }
  return lessons;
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
  if (const Node* set = document.find("set")) {
    for (const Node& entry : set->entries())
      arguments.push_back(fmt::format("--set={}={}", entry.key(), entry.text()));
  }
  if (const Node* at = document.find("at")) {
    for (const Node& item : at->items()) arguments.push_back("--at=" + item.text());
  }
  return arguments;
}

json Lessons::check(std::size_t index, int choice) const {
  const std::string report =
      ChildCamsim({"run", file(index)}, ChildCamsim::Files::sealed).await_output();
  const std::string mark = fmt::format("choice {} ", choice);
  for (const std::string& line : split(report, "\n")) {
    if (!trim(line).starts_with(mark)) continue;
    const std::string_view verdict = trim(line).substr(mark.size());
    const Node document = Node::load(file(index));
    return {{"right", verdict == "came true"},
            {"evidence", verdict},
            {"why", text_under(prediction_of(document), "why")}};
  }
  fail("The lesson could not be run: {}", report);
}

}  // namespace camsim::lab
