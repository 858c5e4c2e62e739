#include <functional>
#include <memory>
#include <nlohmann/json.hpp>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/boards/catalogue/catalogue.hpp"
#include "sim/simulation/description.hpp"
#include "tools/camsim/board_command.hpp"
#include "tools/camsim/commands.hpp"
#include "tools/camsim/table.hpp"

namespace camsim::cli {
namespace {

using nlohmann::json;

constexpr const char* described_lists[] = {"pins", "settings", "probes", "registers", "constants"};

Row row_for(const json& item) {
  std::string initial;
  if (item.contains("default")) {
    const json& value = item["default"];
    initial = item.value("width", 1) > 1 ? fmt::format("0x{:02X}", value.get<int>())
              : value.is_string()        ? value.get<std::string>()
                                         : value.dump();
  }
  std::string description = item["description"];
  if (const std::string access = item.value("access", "");
      access == "read-only" || access == "write-only") {
    description += "; " + access;
  }
  if (item.contains("inert")) description += fmt::format(" [inert: {}]", item.value("inert", ""));
  return {item["name"], item.value("direction", item.value("address", "")), initial,
          item.value("origin", ""), description};
}

class Describe : public BoardCommand {
 public:
  Describe()
      : BoardCommand({"describe", "Show a board's pins, settings, registers and probes",
                      "camsim describe ss11x SHUTMAX\ncamsim describe cxd1261 --assumptions"}) {
    arguments_.insert(
        arguments_.end(),
        {{"NAME", "", "Only this one", &name_},
         {"--assumptions", "", "Only what is assumed, or stored without effect", &assumptions_},
         {"--rules", "", "The rules for its host instead, each with its remedy", &rules_},
         {"--json", "", "For programs", &json_}});
  }

  int run() override {
    BoardOptions options = board_options();
    options.keep_eeprom = false;
    EnteredSimulation simulation(options);
    if (rules_) return show_rules(board_type(simulation.board_name()).sorted_rules());
    json board = describe_board(simulation);
    if (!name_.empty()) keep_named(board);
    if (assumptions_) {
      keep(board, [](const json& item) {
        return item.value("origin", "") == "assumed" || item.contains("inert");
      });
    }
    if (assumptions_ && name_.empty()) board["behaviour"] = assumed_behaviour(simulation);
    json_ ? print_line(board.dump(2)) : print_lists(board);
    return success;
  }

 private:
  int show_rules(const std::vector<Rule>& rules) const {
    std::vector<std::string> names;
    std::vector<Row> rows;
    rows.reserve(rules.size());
    for (const Rule& rule : rules)
      rows.push_back({names.emplace_back(rule.name), std::string(rule.remedy)});
    if (!name_.empty()) rows = std::vector<Row>(1, rows[choose("rule", name_, names)]);
    json list = json::array();
    for (const Row& row : rows) list.push_back({{"name", row[0]}, {"remedy", row[1]}});
    json_ ? print_line(list.dump(2)) : print_table(rows);
    return success;
  }

  static void keep(json& board, const std::function<bool(const json&)>& wanted) {
    for (const char* list : described_lists) {
      std::erase_if(board[list].get_ref<json::array_t&>(), std::not_fn(wanted));
    }
  }

  /// A register brings its fields along.
  void keep_named(json& board) const {
    std::vector<std::string> names;
    for (const char* list : described_lists) {
      for (const json& item : board[list]) names.push_back(item["name"]);
    }
    const std::string name = names[choose("name", name_, names)];
    keep(board, [&](const json& item) {
      return item["name"] == name || item["name"].get<std::string>().starts_with(name + ".");
    });
  }

  static void print_lists(const json& board) {
    const char* gap = "";
    for (const char* list : described_lists) {
      if (board[list].empty()) continue;
      print_line(fmt::format("{}{}:", std::exchange(gap, "\n"), list));
      std::vector<Row> rows;
      for (const json& item : board[list]) rows.push_back(row_for(item));
      print_table(rows, "  ");
    }
    if (!board.contains("behaviour")) return;
    print_line(fmt::format("{}behaviour:", gap));
    for (const json& item : board["behaviour"]) {
      print_line(fmt::format("  {} ({})", item.value("topic", ""), item.value("kind", "")));
      print_paragraph(item.value("description", ""), "    ");
    }
  }

  std::string name_;
  bool assumptions_ = false;
  bool rules_ = false;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> describe_command() { return std::make_unique<Describe>(); }

}  // namespace camsim::cli
