#include "sim/formats/intel_hex.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

#include "sim/base/error.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"
#include "sim/base/text_lines.hpp"

namespace camsim {
namespace {

enum class HexType : Byte { data, end, segment_base, segment_start, linear_base, linear_start };

struct HexRecord {
  HexType type;
  std::size_t offset;
  Bytes data;
};

Byte hex_checksum(ByteView bytes) {
  return static_cast<Byte>(-std::accumulate(bytes.begin(), bytes.end(), 0));
}

HexRecord parse_hex_record(std::string_view line) {
  constexpr std::size_t framing = 5;  // Count, two of address, type and checksum.
  if (!line.starts_with(':')) fail("an Intel HEX record starts with ':', unlike {}", quote(line));
  const Bytes bytes = parse_bytes(line.substr(1));
  if (bytes.size() < framing) fail("the record is cut short");
  if (bytes.size() != framing + bytes[0]) {
    fail("the record announces {}, but holds {}", count_of(bytes[0], "byte"),
         bytes.size() - framing);
  }
  const Byte sum = hex_checksum(ByteView(bytes).first(bytes.size() - 1));
  if (sum != bytes.back()) fail("the checksum is {:02X}, but should be {:02X}", bytes.back(), sum);
  const auto type = static_cast<HexType>(bytes[3]);
  if (type > HexType::linear_start) fail("unknown record type {:02X}", bytes[3]);
  return {type, bytes[1] * std::size_t{256} + bytes[2], {bytes.begin() + 4, bytes.end() - 1}};
}

std::size_t hex_base_address(const HexRecord& record) {
  if (record.data.size() != 2) fail("an address record holds 2 bytes, not {}", record.data.size());
  const std::size_t word = record.data[0] * std::size_t{256} + record.data[1];
  return word << (record.type == HexType::segment_base ? 4 : 16);
}

std::string format_hex_record(HexType type, std::size_t offset, ByteView data) {
  Bytes bytes{static_cast<Byte>(data.size()), static_cast<Byte>(offset >> 8),
              static_cast<Byte>(offset), static_cast<Byte>(type)};
  for (const Byte byte : data) bytes.push_back(byte);
  bytes.push_back(hex_checksum(bytes));
  std::string line = ":";
  for (const Byte byte : bytes) line += fmt::format("{:02X}", byte);
  return line + "\n";
}

}  // namespace

void read_intel_hex(std::string_view text, const std::string& name, Bytes& memory) {
  std::vector<bool> given(memory.size());
  std::size_t base = 0;
  bool ended = false;
  const int last_line = for_each_line(text, name, [&](std::string_view line, int) {
    if (line == "\x1A") return;  // How DOS tools end a text file.
    if (ended) fail("there is more after the end record");
    const HexRecord record = parse_hex_record(line);
    ended = record.type == HexType::end;
    if (record.type == HexType::segment_base || record.type == HexType::linear_base) {
      base = hex_base_address(record);
    }
    if (record.type != HexType::data) return;
    std::size_t address = base + record.offset;
    for (const Byte byte : record.data) {
      if (address >= memory.size()) {
        fail("address {:X}h is past the memory's {} bytes", address, memory.size());
      }
      if (given[address] && memory[address] != byte) {
        fail("address {:X}h already has another value", address);
      }
      given[address] = true;
      memory[address++] = byte;
    }
  });
  if (!ended) fail("{}:{}: the file is truncated: it lacks the end record", name, last_line);
}

std::string to_intel_hex(ByteView memory) {
  constexpr std::size_t row = 16;
  std::string text;
  for (std::size_t at = 0; at < memory.size(); at += row) {
    text +=
        format_hex_record(HexType::data, at, memory.subspan(at, std::min(row, memory.size() - at)));
  }
  return text + format_hex_record(HexType::end, 0, {});
}

}  // namespace camsim
