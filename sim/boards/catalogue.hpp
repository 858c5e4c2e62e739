// The boards. A new one needs a class and a line in catalogue.cpp.
#pragma once

#include <memory>
#include <span>
#include <string_view>

namespace camsim {

class Board;
struct BoardContext;

struct BoardType {
  std::string_view name;
  std::string_view summary;
  std::unique_ptr<Board> (*make)(const char* name, const BoardContext& context);
};

std::span<const BoardType> board_types();

/// Fails with the nearest name.
const BoardType& board_type(std::string_view name);

}  // namespace camsim
