#include <memory>

#include "sim/base/log.hpp"
#include "sim/boards/catalogue/catalogue.hpp"
#include "tools/camsim/commands.hpp"
#include "tools/camsim/table.hpp"

namespace camsim::cli {
namespace {

class List : public Command {
 public:
  List() : Command({"list", "Name the boards", "camsim list"}) {}

  int run() override {
    std::vector<Row> rows;
    for (const BoardType& type : board_types()) {
      rows.push_back({std::string(type.name), std::string(type.summary)});
    }
    print_table(rows);
    for (const std::string& refusal : plugin_refusals()) log_warning(refusal);
    return success;
  }
};

}  // namespace

std::unique_ptr<Command> list_command() { return std::make_unique<List>(); }

}  // namespace camsim::cli
