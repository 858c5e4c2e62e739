// Scenario files with a `predict` or a `repair` step, as the lab shows them: lessons and exercises.
// They are read at each use, so that a teacher's edit shows when the page is reloaded.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <vector>

#include "sim/base/files.hpp"

namespace camsim::lab {

class Lessons {
 public:
  /// The names that an exercise lets the learner set, and those that it hides.
  struct Exercise {
    std::vector<std::string> tools;
    std::vector<std::string> hidden;
  };

  /// Takes the built-in lessons, and then those of these files and folders.
  explicit Lessons(const std::vector<Path>& paths);

  /// Returns what the page shows of each lesson, which leaves out the answers and the faults.
  nlohmann::json list() const;
  const Path& file(std::size_t index) const;
  std::optional<Exercise> exercise(std::size_t index) const;
  /// The arguments of `serve` for a lesson's board, in the folder of its file. The board writes to
  /// its EEPROM image, so it gets a copy in `scratch`.
  std::vector<std::string> board_arguments(std::size_t index, const Path& scratch) const;
  /// Runs the lesson, and says whether the choice, from 1, came true.
  nlohmann::json check(std::size_t index, int choice) const;
  /// Runs the exercise, and says whether `changes`, each NAME=VALUE, repair its camera.
  nlohmann::json judge(std::size_t index, const std::vector<std::string>& changes) const;

 private:
  nlohmann::json verdict(std::size_t index, bool right, std::string_view evidence) const;

  TemporaryFolder built_in_;
  std::vector<Path> files_;
  std::vector<std::string> ids_;  // For links, which should outlast a change of the order.
};

}  // namespace camsim::lab
