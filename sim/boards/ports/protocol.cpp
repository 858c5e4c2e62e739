#include "sim/boards/ports/protocol.hpp"

#include <fmt/core.h>

#include <bit>

namespace camsim {

std::vector<ReplyValue> register_values(const RegisterFile& registers, int address, int count,
                                        int offset,
                                        const std::function<std::string(int)>& name_of) {
  using enum ReplyValue::Source;
  std::vector<ReplyValue> values;
  Bytes unnamed(count, 0xFF);
  for (const Field& field : registers.fields()) {
    Bits bits = field.bits;
    if (bits.address < address || bits.last_address() >= address + count) continue;
    bits.address -= address;
    for (int at = bits.address; at <= bits.last_address(); ++at)
      unnamed[at] &= ~(bits.mask() >> 8 * (at - bits.address));
    bits.address += offset;
    values.push_back({field.name, bits, field.spec->access == Access::read_only ? design : memory});
  }
  for (int n = 0; n < count; ++n) {
    for (unsigned left = unnamed[n]; left != 0;) {
      const int lsb = std::countr_zero(left);
      const Bits bits{offset + n, lsb, std::countr_one(left >> lsb)};
      left &= ~bits.mask();
      const std::string place = bits.width == 8 ? ""
                                : bits.width == 1
                                    ? fmt::format(" bit {}", lsb)
                                    : fmt::format(" bits {}-{}", lsb, lsb + bits.width - 1);
      values.push_back({name_of(address + n) + place, bits, memory});
    }
  }
  return values;
}

std::optional<Exchange> Protocol::decode(const Exchange& ours, const Bytes& reply) const {
  Exchange theirs = ours;
  theirs.reply = reply;
  if (!theirs.written) theirs.fields.clear();
  return theirs;
}

std::vector<ReplyValue> Protocol::values_in(const Exchange& exchange) const {
  std::vector<ReplyValue> values;
  if (exchange.written || exchange.refused) return values;
  for (int n = 0; n < std::ssize(exchange.reply); ++n) {
    const bool is_one_field = exchange.reply.size() == 1 && exchange.fields.size() == 1;
    values.push_back(
        {is_one_field ? exchange.fields[0].name : fmt::format("byte {} of the reply", n + 1),
         {n},
         ReplyValue::Source::state});
  }
  return values;
}

}  // namespace camsim
