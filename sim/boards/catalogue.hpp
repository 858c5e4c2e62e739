// The boards. A new one needs a folder beside this file, and a line in boards.inc.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "models/common/assumption.hpp"
#include "models/common/correction.hpp"
#include "models/common/report.hpp"

namespace camsim {

class Board;
struct BoardContext;

/// What is known of a board without making one.
struct BoardType {
  std::string_view name;
  std::string_view summary;
  std::unique_ptr<Board> (*make)(const char* name, const BoardContext& context);
  std::vector<std::span<const Assumption>> assumptions = {};
  /// Its host's rules are those whose names start with the board's, or with one of these.
  std::vector<std::string_view> rule_prefixes = {};
  /// What its host can ask for, as the traffic log names it.
  std::vector<std::string> commands = {};
  /// The results that its chips have had corrected since the first release.
  std::vector<std::span<const Correction>> corrections = {};
  /// Only of use in somebody's bench, and so not listed with the boards.
  bool is_part = false;

  std::vector<Rule> rules() const;
};

template <typename Type>
std::unique_ptr<Board> make_board(const char* name, const BoardContext& context) {
  return std::make_unique<Type>(name, context);
}

std::span<const BoardType> board_types();

/// Fails with the nearest name.
const BoardType& board_type(std::string_view name);

}  // namespace camsim
