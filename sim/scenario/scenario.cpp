#include "sim/scenario/scenario.hpp"

#include <algorithm>

#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"
#include "sim/boards/catalogue.hpp"

namespace camsim::scenario {
namespace {

std::vector<Path> scenario_files(const Path& path) {
  if (!is_directory(path)) return {path};
  std::vector<Path> files;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(path)) {
    const std::string extension = extension_of(entry);
    if ((extension == "yaml" || extension == "yml") &&
        extension_of(entry.path().stem()) != "profile") {
      files.push_back(entry);
    }
  }
  if (files.empty()) fail("{} holds no .yaml file", path.string());
  std::ranges::sort(files);
  return files;
}

Scenario load_scenario(const Path& file) {
  Node document = Node::load(file);
  document.allow_only(
      {"name", "description", "board", "set", "stimulus", "eeprom", "profile", "seed", "steps"});
  document.at("board").read(board_type);
  if (document.at("steps").items().empty()) document.at("steps").fail("there are no steps");
  const Node* name = document.find("name");
  return {file, name != nullptr ? name->text() : file.stem().string(), std::move(document)};
}

}  // namespace

BoardOptions Scenario::board_options() const {
  BoardOptions options{
      .board = document.at("board").text(), .keep_eeprom = false, .print_reports = false};
  if (const Node* set = document.find("set")) {
    for (const Node& entry : set->entries())
      options.set.push_back({entry.key(), entry.text(), entry.where()});
  }
  for (const auto& [key, path] : {std::pair{"stimulus", &options.stimulus},
                                  {"eeprom", &options.eeprom},
                                  {"profile", &options.profile}}) {
    const Node* node = document.find(key);
    if (node == nullptr) continue;
    *path = node->path();
    if (!exists(*path)) node->fail(fmt::format("there is no file {}", path->string()));
  }
  if (const Node* seed = document.find("seed")) {
    options.seed =
        seed->read([](std::string_view text) { return parse_integer(text, 0, UINT32_MAX); });
  }
  return options;
}

std::vector<Scenario> load_scenarios(const std::vector<Path>& paths) {
  std::vector<Scenario> scenarios;
  for (const Path& path : paths) {
    for (const Path& file : scenario_files(path)) scenarios.push_back(load_scenario(file));
  }
  return scenarios;
}

}  // namespace camsim::scenario
