#include "models/mcb100/packets.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "models/mcb100/decoding.hpp"
#include "models/mcb100/hardware.hpp"
#include "models/mcb100/rules.hpp"

namespace camsim::mcb100 {
namespace {

bool spec_allows(int code, int value) {
  if (code == 0x01) return value != 0;
  if (code == 0x05) return value <= 7;
  if (code == 0x08) return value <= 1;
  if (code == 0x11) return value >= 1 && value <= 0x0E;
  return code != 0x12 || value == 0 || value == 3 || value == 4 || value == 0x12;
}

void write_byte(Parameters& p, int address, Byte value) {
  p.review_write(address, value);
  p.host_write(address, value);
}

void set_spec(Parameters& p) {
  const int code = p.get("SPCODE");
  const int value = p.get("SPCDAT");
  const auto field = std::ranges::find(p.fields(), at(spec_page, code),
                                       [](const Field& each) { return each.bits.address; });
  if (code >= page_size || field == p.fields().end())
    return report_misuse(rule::no_spec_code, fmt::format("there is no SPEC code {:02X}h", code));
  if (!spec_allows(code, value))
    report_misuse(rule::out_of_range, fmt::format("{} may not be {:02X}h", field->name, value));
  write_byte(p, field->bits.address, static_cast<Byte>(value));
}

void review_vsub(int code) {
  if (vsub_in_range(code)) return;
  report_misuse(rule::out_of_range,
                fmt::format("VSUB may not be {:02X}h, which is {:.2f} V; the range is 5 to 12.75 V",
                            code, code / 17.0));
}

void review_controls(const Parameters& p, Byte earlier_modes) {
  constexpr int vsub_address = 0x1E;
  if (p.is("E2WR") && p.get("E2ADRS") == vsub_address) review_vsub(p.get("E2DATA"));
  if (p.is("AEADJUST") && p.get("AEADJUST") != 3)
    report_misuse(rule::out_of_range, fmt::format("AEADJUST may not be {}", p.get("AEADJUST")));
  if (p.is("E2WR") && p.get("E2ADRS") > 0x7F)
    report_misuse(rule::out_of_range, fmt::format("E2ADRS may not be {:02X}h", p.get("E2ADRS")));
  const Byte modes = p.byte(at(8, 4));
  if (!p.is("SW") && modes != 0 && modes != earlier_modes && !adjusts_pre_white_balance(p))
    report_misuse(rule::modes_without_sw, "the AE and AWB modes in CAT8 byte 4 are ignored");
}

}  // namespace

bool adjusts_pre_white_balance(const Parameters& p) {
  return p.is("AWB1") && p.is("AWB2") && !p.is("AWB3") && !p.is("AWB_RSFT") && !p.is("AWB_BSFT");
}

bool sets_spec(const Packet& packet, const Parameters& p) {
  const int last = at(packet.category, static_cast<int>(packet.data.size()));
  return packet.category == 8 && last >= Parameters::Name("SPCDAT").bits().address &&
         p.is("SPCODE");
}

Bytes as_sent(const Packet& packet) {
  Bytes bytes(packet.data.size() + 2, static_cast<Byte>(packet.data.size() + 2));
  bytes[1] = static_cast<Byte>(packet.category);
  std::ranges::copy(packet.data, bytes.begin() + 2);
  return bytes;
}

ByteView without_padding(const Packet& packet) {
  const std::size_t room = category_sizes[packet.category];
  return ByteView(packet.data).first(std::min(packet.data.size(), room));
}

std::vector<std::string> command_names() {
  std::vector<std::string> names;
  for (int category = 1; category <= last_category; ++category)
    names.push_back(fmt::format("CAT{}", category));
  return names;
}

void apply_packet(const Packet& packet, Parameters& p) {
  const Bytes bytes = as_sent(packet);
  const Concerning subject(bytes);
  const int category = packet.category;
  const int size = category_sizes[category];
  const int sent = static_cast<int>(packet.data.size());
  // CAT5 and 6 give out more than they take, so the host has to pad them.
  if (sent > std::max(size, buffer_part(category).size))
    report_misuse(rule::packet_too_long,
                  fmt::format("{} bytes came for the {} of CAT{}", sent, size, category));
  const int earlier_vsub = p.get("VSUB");
  const Byte earlier_modes = p.byte(at(8, 4));
  int address = at(category, 1);
  for (const Byte byte : without_padding(packet)) write_byte(p, address++, byte);
  if (traffic_is_heard()) announce(decode(packet, p));
  if (p.get("VSUB") != earlier_vsub) review_vsub(p.get("VSUB"));
  if (category != 8) return;
  review_controls(p, earlier_modes);
  if (sets_spec(packet, p)) set_spec(p);
}

}  // namespace camsim::mcb100
