#include <memory>

#include "sim/base/text.hpp"
#include "sim/wave/rules/rule_file.hpp"
#include "tools/camsim/commands.hpp"
#include "tools/camsim/table.hpp"

namespace camsim::cli {
namespace {

class Rules : public Command {
 public:
  Rules()
      : Command({"rules", "Name the built-in timing rules, or print one file of them",
                 "camsim rules ccd > my-ccd.rules.yaml"}) {
    arguments_ = {{"NAME", "", "The file to print", &name_}};
  }

  int run() override {
    if (!name_.empty()) {
      print_line(trim(wave::built_in_rules(name_).text));
      return success;
    }
    std::vector<Row> rows;
    for (const wave::BuiltInRules& file : wave::built_in_rules())
      rows.push_back({file.name, file.summary()});
    print_table(rows);
    return success;
  }

 private:
  std::string name_;
};

}  // namespace

std::unique_ptr<Command> rules_command() { return std::make_unique<Rules>(); }

}  // namespace camsim::cli
