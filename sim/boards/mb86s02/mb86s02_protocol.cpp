#include "sim/boards/mb86s02/mb86s02_protocol.hpp"

#include <fmt/core.h>

#include "models/common/shared_rules.hpp"
#include "models/mb86s02/commands.hpp"
#include "models/mb86s02/register_port.hpp"
#include "models/mb86s02/rules.hpp"

namespace camsim {
namespace {

/// Makers of such EEPROMs state 5 or 10 ms.
constexpr Time longest_page_write = 10ms;

bool is_with_eeprom(const Exchange& exchange) {
  return exchange.command != mb86s02::read_command && exchange.command != mb86s02::write_command;
}

std::string mb86s02_cell_name(int address) { return fmt::format("EEPROM {:02X}h", address & 0xFF); }

}  // namespace

std::string mb86s02_address_name(int address) { return fmt::format("{:02X}h", address); }

Protocol::Traits Mb86s02Protocol::traits() const { return {.longest_busy = longest_page_write}; }

I2cDevice* Mb86s02Protocol::i2c_device(int address) const {
  I2cDevice& device = sensor_.i2c_device();
  // While it is the bus's master, it notices any other's edges.
  return device.lives_at(address).value_or(false) && !sensor_.loading() ? &device : nullptr;
}

std::optional<Exchange> Mb86s02Protocol::decode(const Exchange& ours, const Bytes& reply) const {
  if (is_with_eeprom(ours)) return Protocol::decode(ours, reply);
  return mb86s02::decode_access(registers_, ours.request[0], reply[0], false);
}

std::vector<ReplyValue> Mb86s02Protocol::values_in(const Exchange& exchange) const {
  if (exchange.reply.empty()) return {};
  if (!is_with_eeprom(exchange)) {
    const int address = exchange.request[0];
    if (address >= mb86s02::register_count) return {{mb86s02_address_name(address), {0}}};
    return register_values(registers_, address, 1, 0, mb86s02_address_name);
  }
  if (exchange.request.size() != 1) return Protocol::values_in(exchange);
  std::vector<ReplyValue> cells;
  cells.reserve(exchange.reply.size());
  for (int n = 0; n < std::ssize(exchange.reply); ++n) {
    cells.push_back({mb86s02_cell_name(exchange.request[0] + n), {n}, ReplyValue::Source::memory});
  }
  return cells;
}

std::vector<StoredCell> Mb86s02Protocol::cells_stored_by(const Exchange& exchange) const {
  constexpr int page = 8;
  std::vector<StoredCell> cells;
  const Bytes& sent = exchange.request;
  // A write takes effect at its stop, and not if a read follows it.
  if (!is_with_eeprom(exchange) || !exchange.reply.empty()) return cells;
  for (int n = 1; n < std::ssize(sent); ++n)
    cells.push_back({mb86s02_cell_name(sent[0] / page * page + (sent[0] + n - 1) % page), sent[n]});
  return cells;
}

Protocol::Keeper Mb86s02Protocol::keeper_of(const Field& field) const {
  if (field.spec->access != Access::read_only) return Keeper::nobody;
  if (field.name == "VER") return Keeper::nobody;
  return field.name == "IDR.LOADED" ? Keeper::firmware : Keeper::light;
}

bool Mb86s02Protocol::depends_on_settings(const Rule& rule) const {
  return rule.name == mb86s02::rule::window_off_array.name ||
         rule.name == mb86s02::rule::out_of_range.name ||
         rule.name == shared_rule::register_read_only.name;
}

Time Mb86s02Protocol::busy_after(const Exchange& exchange) const {
  return is_with_eeprom(exchange) && exchange.request.size() > 1 ? longest_page_write : Time{};
}

}  // namespace camsim
