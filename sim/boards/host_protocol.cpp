#include "sim/boards/host_protocol.hpp"

#include <algorithm>

#include "models/ccb_ex37/decoding.hpp"
#include "models/common/rules.hpp"
#include "models/cxd4103/decoding.hpp"
#include "models/mb86s02/commands.hpp"
#include "models/mcb100/packets.hpp"

namespace camsim {
namespace {

struct HostProtocol {
  std::vector<std::string_view> rule_prefixes;
  std::vector<std::string> commands;
};

HostProtocol protocol_of(std::string_view board) {
  if (board == "ss11x") return {{"cxd4103.", "register.read-only"}, cxd4103::command_names()};
  if (board == "mcb100") return {{board, "register.reserved"}, mcb100::command_names()};
  if (board == "ccb-ex37") return {{board}, ccb_ex37::command_names()};
  if (board == "mb86s02")
    return {{board, "register.", "eeprom."}, {mb86s02::read_command, mb86s02::write_command}};
  return {{board}, {}};
}

}  // namespace

std::vector<Rule> rules_of(std::string_view board) {
  const HostProtocol protocol = protocol_of(board);
  std::vector<Rule> rules = listed_rules();
  std::erase_if(rules, [&](const Rule& rule) {
    return std::ranges::none_of(protocol.rule_prefixes, [&](std::string_view prefix) {
      return rule.name.starts_with(prefix);
    });
  });
  return rules;
}

std::vector<std::string> commands_of(std::string_view board) { return protocol_of(board).commands; }

}  // namespace camsim
