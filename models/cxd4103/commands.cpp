#include "models/cxd4103/commands.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "models/cxd4103/controls.hpp"
#include "models/cxd4103/decoding.hpp"
#include "models/cxd4103/rules.hpp"

namespace camsim::cxd4103 {
namespace {

constexpr std::size_t header_size = 4;
constexpr int longest_read = longest_packet - 1;

const struct {
  Error error;
  std::string_view cause;
  const Rule& rule;
} refusals[] = {
    {Error::length, "the length does not suit the command", rule::packet_length},
    {Error::command, "no such command", rule::command},
    {Error::category, "no such category", rule::category},
    {Error::byte_number, "no such byte", rule::byte_number},
    {Error::access, "out of reach", rule::access},
    {Error::eeprom_busy, "the EEPROM is busy", rule::eeprom_busy},
    {Error::communication, "garbled, or sent during a reply", rule::communication},
    {Error::timeout, "the packet stopped short", rule::timeout},
};

int count_of(ByteView request) {
  return Commands::carries_data(request[1]) ? static_cast<int>(request.size() - header_size)
                                            : request[4];
}

Bytes with_length(ByteView data) {
  Bytes reply(data.size() + 1, static_cast<Byte>(data.size() + 1));
  std::ranges::copy(data, reply.begin() + 1);
  return reply;
}

/// Bytes 3 and 4 make either kind of address: category and byte, or the EEPROM's own.
int address_of(ByteView request) { return at(request[2], request[3]); }

Bytes refuse(const Bytes& request, Error error, const Announcer& tell) {
  const Concerning subject(request);
  const auto code = static_cast<Byte>(error);
  const auto& refusal =
      *std::ranges::find_if(refusals, [&](const auto& each) { return each.error == error; });
  if (traffic_is_heard()) tell(decode_refusal(request, code, refusal.cause));
  report_misuse(refusal.rule, fmt::format("{} got error {:02X}", to_hex(request), code));
  return {code};
}

}  // namespace

Task<Bytes> Commands::execute_task(const Packet& packet, Time now, Raster raster, Announcer tell) {
  const Bytes& request = packet.bytes;
  const std::optional<Error> error = packet.error ? packet.error : check(request, now);
  if (error) co_return refuse(request, *error, tell);
  Bytes data;
  if (reads_eeprom(request[1])) {
    const int address =
        request[1] == eeprom_category_read ? stored_at(address_of(request)) : address_of(request);
    data = co_await store_.read_task(address, count_of(request));
  } else {
    data = carry_out(request, now, raster);
  }
  Bytes reply = with_length(data);
  if (traffic_is_heard()) tell(decode(request, reply, parameters_));
  co_return reply;
}

Commands::Delays Commands::Delays::on_rs232c(Constants& constants) {
  const auto assume = [&](const char* name, Time usual, const char* what) {
    return 1us * constants.assume(name, static_cast<int>(usual / 1us), 0, 100'000,
                                  fmt::format("us from {} on RS-232C to its reply", what));
  };
  return {assume("serial.reply_delay", documented().usual, "a request"),
          assume("serial.eeprom_delay", documented().eeprom_read, "a read of the EEPROM")};
}

Time Commands::processing_time(const Packet& packet, const Delays& delays) {
  const Byte code = packet.error || packet.bytes.size() < 2 ? 0 : packet.bytes[1];
  return reads_eeprom(code) ? delays.eeprom_read : delays.usual;
}

std::optional<std::string_view> Commands::cause_of(Byte code) {
  for (const auto& refusal : refusals) {
    if (static_cast<Byte>(refusal.error) == code) return refusal.cause;
  }
  return std::nullopt;
}

std::optional<Error> Commands::check(ByteView request, Time now) const {
  if (request.size() < 2) return Error::length;
  if (now < busy_until_) return Error::eeprom_busy;
  const Byte code = request[1];
  if (code < register_read || code > eeprom_batch_write) return Error::command;
  if (carries_data(code) ? request.size() <= header_size : request.size() != header_size + 1) {
    return Error::length;
  }
  if (const auto error = check_range(request)) return error;
  const bool needs_chip_id = code >= eeprom_category_read && code != eeprom_batch_write;
  if (needs_chip_id && !store_.valid()) return Error::access;
  return std::nullopt;
}

std::optional<Error> Commands::check_range(ByteView request) const {
  const Byte code = request[1];
  const int count = count_of(request);
  bool fits = count >= 1 && (code == eeprom_category_write || count <= longest_read);
  if (code == eeprom_batch_write) {
    fits = request[2] == 0 && request[3] == 1 && request[4] == 2;
  } else if (code >= eeprom_address_read) {
    fits = fits && (request[2] << 8 | request[3]) + count <= eeprom_address_limit;
  } else {
    const int category = request[2];
    const int first = request[3];
    if (category < 1 || category > last_category) return Error::category;
    if (code >= eeprom_category_read && !eeprom_address(category)) return Error::category;
    if (first < 1 || first > category_sizes[category]) return Error::byte_number;
    fits = fits && first + count - 1 <= category_sizes[category];
  }
  return fits ? std::nullopt : std::optional(Error::access);
}

/// Any command but the two that read the EEPROM.
Bytes Commands::carry_out(ByteView request, Time now, const Raster& raster) {
  const Concerning subject(request);
  const int count = count_of(request);
  const ByteView data = request.subspan(header_size);
  const int address = address_of(request);
  switch (request[1]) {
    case register_read: {
      const ByteView values = parameters_.bytes().subspan(address, count);
      return {values.begin(), values.end()};
    }
    case register_write:
      watch_.review(request, address, data);
      for (int n = 0; n < count; ++n) {
        parameters_.review_write(address + n, data[n]);
        unlatched_[address + n] = data[n];
      }
      return {data.begin(), data.end()};
    case eeprom_category_write:
      require_rest(address, count);
      store_.save(address, count);
      break;
    case eeprom_address_write:
      store_.write(address, data);
      break;
    default:
      require_rest(0, at(last_category + 1, 0));
      store_.save_all();
  }
  busy_until_ = now + raster.fields(busy_fields(request[1]));
  return {1};
}

void Commands::require_rest(int address, int count) const {
  // The bytes are taken at the next VD, when the host's writes have landed.
  Parameters due = parameters_;
  for (const auto& [place, value] : unlatched_) due.host_write(place, value);
  if (const Field* moved = first_moved(address, count, due, stored_)) {
    report_misuse(rule::eeprom_without_cpuhold,
                  fmt::format("{} is stored while the firmware is changing it", moved->name));
  }
}

void Commands::latch() {
  for (const auto& [address, value] : std::exchange(unlatched_, {})) {
    parameters_.host_write(address, value);
  }
  watch_.latch();
}

void Commands::reset() {
  unlatched_.clear();
  watch_.forget();
  busy_until_ = {};
}

}  // namespace camsim::cxd4103
