// Scenario files with a `predict` step, as the lab shows them. They are read at each use, so that
// a teacher's edit shows when the page is reloaded.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "sim/base/files.hpp"

namespace camsim::lab {

class Lessons {
 public:
  /// The built-in ones, and then those of these files and folders.
  explicit Lessons(const std::vector<Path>& paths);

  /// All but the answers.
  nlohmann::json list() const;
  const Path& file(std::size_t index) const;
  /// The arguments of `serve` for a lesson's board, in the folder of its file. The board writes to
  /// its EEPROM image, so it gets a copy in `scratch`.
  std::vector<std::string> board_arguments(std::size_t index, const Path& scratch) const;
  /// Runs the lesson, and says whether the choice, from 1, came true.
  nlohmann::json check(std::size_t index, int choice) const;

 private:
  TemporaryFolder built_in_;
  std::vector<Path> files_;
};

}  // namespace camsim::lab
