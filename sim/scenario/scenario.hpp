// A scenario file, or one case of its sweep or exercise, read as far as is possible without its
// board.
#pragma once

#include <memory>
#include <optional>

#include "sim/base/document.hpp"
#include "sim/simulation/board_options.hpp"

namespace camsim::scenario {

/// An entry of a map as NAME=VALUE.
inline Assignment assignment_from(const Node& entry) {
  return {entry.key(), entry.text(), entry.where(), entry.folder()};
}

/// The key `map` of `node`: "A=B, C=!D", a list of such, or a map of names.
std::vector<wave::Mapping> mappings_at(const Node& node);

/// The repair that one case of an exercise puts before the judge.
struct Trial {
  /// The judge must refuse what is `wrong` and accept the `solution`. An `attempt` is a learner's.
  enum class Kind { wrong, solution, attempt };

  Kind kind;
  std::vector<Assignment> changes;
};

struct Scenario {
  Path file;
  std::string name;
  std::shared_ptr<const Node> source;
  std::vector<Assignment> swept;
  std::optional<Trial> trial = {};

  /// With each $NAME replaced by the value that this case has for it.
  Node document() const;
  BoardOptions board_options(const Node& document) const;

  /// "-D1=0-ED2=1" in a sweep, for the names of files; otherwise empty.
  std::string case_suffix() const;
  /// A golden with no $NAME in its name gets the suffix, so that each case has its own.
  Path golden_path(const Node& node) const;
};

/// Whether the name ends in .yaml or .yml.
bool is_named_like_a_scenario(const Path& path);

/// One file, not yet divided into its cases.
Scenario load_whole_scenario(const Path& file);

/// Folders are searched for .yaml and .yml files, in order of name. Those that end in
/// .profile.yaml are passed over.
std::vector<Scenario> load_scenarios(const std::vector<Path>& paths);

}  // namespace camsim::scenario
