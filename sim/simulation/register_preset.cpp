#include "sim/simulation/register_preset.hpp"

#include <algorithm>
#include <map>

#include "sim/base/error.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"
#include "sim/base/text_lines.hpp"
#include "sim/boards/catalogue/catalogue.hpp"

namespace camsim {
namespace {

struct DumpedByte {
  Byte value;
  int line;
};
using Dump = std::map<int, DumpedByte>;

/// "10: 80 XX 09 ...". Cells go by column, because `i2cdump -r` leaves some blank.
void read_dump_row(std::string_view row, int line, Dump& dump) {
  constexpr int columns = 16;
  constexpr std::size_t width = 3;
  const Bytes label = parse_bytes(row.substr(0, 2));
  if (label.size() != 1 || label[0] % columns != 0) fail("a row starts at 00, 10, 20 and so on");
  for (int column = 0; column < columns && width * (column + 1) < row.size(); ++column) {
    const std::string_view cell = row.substr(width * (column + 1), width + 1);
    const std::string_view digits = trim(cell.substr(0, width));
    if (digits.empty()) continue;
    if (digits.size() != 2 || trim(cell.substr(1)) != digits) {
      fail("column {:x} is not one byte; keep i2cdump's spacing, and use its mode b, c or i",
           column);
    }
    if (same_name(digits, "XX")) continue;
    const int address = label[0] + column;
    if (!dump.emplace(address, DumpedByte{parse_bytes(digits).at(0), line}).second) {
      fail("register {:02X}h is listed twice", address);
    }
  }
}

Dump read_dump(const Path& listing) {
  const std::string text = InputFile(listing, InputFile::Content::text).read_all(1 << 20);
  Dump dump;
  for_each_line(text, listing.string(), [&](std::string_view line, int number) {
    if (line.starts_with('#')) return;
    if (line.find(':') == 2) return read_dump_row(line, number, dump);
    // The command, its warnings and the column heads come before the rows.
    if (!dump.empty()) fail("expected a row such as '10: 80 80 09', not {}", quote(line));
  });
  return dump;
}

/// Nothing if the listing lacks any of the field's bytes.
std::optional<int> dumped_value(const Dump& dump, Bits bits) {
  unsigned word = 0;
  for (int address = bits.last_address(); address >= bits.address; --address) {
    const auto byte = dump.find(address);
    if (byte == dump.end()) return std::nullopt;
    word = word << 8 | byte->second.value;
  }
  return static_cast<int>((word & bits.mask()) >> bits.lsb);
}

int address_space(std::span<const FieldSpec> table) {
  int size = 0;
  for (const FieldSpec& spec : table)
    size = std::max(size, spec.bits.last_address() + (spec.members - 1) * spec.stride + 1);
  return size;
}

}  // namespace

void add_register_preset(const Path& listing, BoardOptions& options) {
  const BoardType& board = board_type(options.board);
  if (board.i2c_registers.empty()) {
    fail("{}: the board {} has no I2C registers to preset", listing.string(), board.name);
  }
  const Dump dump = read_dump(listing);
  Constants constants;
  const RegisterFile registers(board.i2c_registers, address_space(board.i2c_registers), constants);
  std::vector<Assignment> preset;
  for (const Field& field : registers.fields()) {
    const std::optional<int> value = dumped_value(dump, field.bits);
    if (!value || field.spec->access == Access::read_only || field.spec->access == Access::strobe)
      continue;
    preset.push_back({field.name, std::to_string(*value),
                      fmt::format("{}:{}", listing.string(), dump.at(field.bits.address).line)});
  }
  if (preset.empty()) {
    fail("{} gives no register that can be written; expected the output of i2cdump",
         listing.string());
  }
  // A recording keeps these in a map, where a name can stand only once.
  std::erase_if(preset, [&](const Assignment& ours) {
    return std::ranges::any_of(
        options.set, [&](const Assignment& theirs) { return same_name(ours.name, theirs.name); });
  });
  options.set.insert(options.set.begin(), preset.begin(), preset.end());
}

}  // namespace camsim
