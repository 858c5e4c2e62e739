#include "sim/scenario/recording/versions.hpp"

#include "sim/base/numbers.hpp"
#include "sim/boards/board_type.hpp"

namespace camsim::scenario {

std::vector<const Node*> steps_named(const Node& document, std::string_view name) {
  std::vector<const Node*> found;
  for (const Node& step : document.at("steps").items()) {
    if (step.kind() == Node::Kind::map && step.find(name) != nullptr)
      found.push_back(&step.at(name));
  }
  return found;
}

const Node* wait_in_picoseconds(const Node& document) {
  for (const Node* wait : steps_named(document, "wait")) {
    if (wait->joined().ends_with(" ps")) return wait;
  }
  return nullptr;
}

std::optional<int> version_of(const Node& document) {
  if (const Node* node = document.find("version")) {
    return node->read([](std::string_view text) {
      const auto version = parse_integer(text, 1, INT32_MAX);
      if (version > newest_version)
        fail("version {} needs a newer camsim; this one reads up to {}", version, newest_version);
      return static_cast<int>(version);
    });
  }
  if (document.find("seed") != nullptr && wait_in_picoseconds(document) != nullptr) return 1;
  return std::nullopt;
}

std::string warning_of_guessed_version(const Node& document) {
  if (document.find("version") != nullptr || !version_of(document)) return {};
  return fmt::format(
      "{}: this file is taken for a version 1 recording, since it has a 'seed', a 'wait' in ps and "
      "no 'version'. Add 'version: 1' to keep the results of camsim 0.1, or 'version: {}' to get "
      "today's",
      wait_in_picoseconds(document)->where(), newest_version);
}

std::vector<Correction> corrections_of(const BoardType& board) {
  std::vector<Correction> all;
  for (const std::span<const Correction> table : board.corrections)
    all.insert(all.end(), table.begin(), table.end());
  return all;
}

std::vector<Correction> corrections_after(std::optional<int> version,
                                          std::span<const Correction> all) {
  std::vector<Correction> later;
  for (const Correction& correction : all) {
    if (version && *version <= correction.last_version) later.push_back(correction);
  }
  return later;
}

std::map<std::string, int> switches_undoing(std::span<const Correction> corrections) {
  std::map<std::string, int> constants;
  for (const Correction& correction : corrections) {
    if (correction.former_value) constants.emplace(correction.name, *correction.former_value);
  }
  return constants;
}

}  // namespace camsim::scenario
