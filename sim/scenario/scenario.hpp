// A scenario file, read as far as is possible without its board.
#pragma once

#include "sim/base/document.hpp"
#include "sim/boards/board_options.hpp"

namespace camsim::scenario {

struct Scenario {
  Path file;
  std::string name;
  Node document;

  BoardOptions board_options() const;
};

/// Folders are searched for .yaml and .yml files, in order of name. Those that end in
/// .profile.yaml are passed over.
std::vector<Scenario> load_scenarios(const std::vector<Path>& paths);

}  // namespace camsim::scenario
