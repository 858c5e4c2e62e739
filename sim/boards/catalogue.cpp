#include "sim/boards/catalogue.hpp"

#include "sim/base/text.hpp"
#include "sim/boards/ccb_ex37_board.hpp"
#include "sim/boards/cxd1261_board.hpp"
#include "sim/boards/mb86s02_board.hpp"
#include "sim/boards/mcb100_board.hpp"
#include "sim/boards/ss11x_board.hpp"

namespace camsim {
namespace {

template <typename Type>
std::unique_ptr<Board> make_board(const char* name, const BoardContext& context) {
  return std::make_unique<Type>(name, context);
}

constexpr BoardType all_board_types[] = {
    {"cxd1261", "Sony CXD1261AR timing generator, EIA and CCIR; pins", make_board<Cxd1261Board>},
    {"ss11x", "Sony SS-11X colour camera, built on the CXD4103; serial port",
     make_board<Ss11xBoard>},
    {"mb86s02", "Fujitsu MB86S02 CIF sensor and its EEPROM; I2C", make_board<Mb86s02Board>},
    {"mcb100", "Sony MCB100/101 colour camera module, NTSC; serial port", make_board<Mcb100Board>},
    {"ccb-ex37", "Sony CCB-EX37 colour camera block with a zoom lens; serial port",
     make_board<CcbEx37Board>},
};

}  // namespace

std::span<const BoardType> board_types() { return all_board_types; }

const BoardType& board_type(std::string_view name) {
  std::vector<std::string> names;
  for (const BoardType& type : all_board_types) names.emplace_back(type.name);
  return all_board_types[choose("board", name, names)];
}

}  // namespace camsim
