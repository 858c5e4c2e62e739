#include "sim/traffic/captures/logs/transcript.hpp"

#include <algorithm>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/traffic/captures/pin_names.hpp"
#include "sim/traffic/captures/serial_format.hpp"

namespace camsim::traffic {
namespace {

constexpr std::size_t most_waiting_events = 1 << 15;
constexpr std::size_t most_waiting_bytes = 8 << 20;
constexpr std::size_t most_serial_channels = 64;

std::size_t bytes_in(const Event& event) {
  std::size_t bytes = 0;
  if (const auto* transfer = std::get_if<I2cTraffic>(&event.what)) {
    for (const auto& message : transfer->messages) bytes += sizeof message + message.data.size();
  }
  if (const auto* frame = std::get_if<SpiFrame>(&event.what)) bytes = 2 * frame->sent.size();
  return bytes;
}

}  // namespace

Time time_in_log(double seconds) {
  if (!(std::abs(seconds) <= to_seconds(Duration::longest)))
    fail("a time is more than 30 days from the start");
  return from_seconds(seconds);
}

Time Transcript::time_in(std::string_view cell) {
  const std::optional<wave::Stamp> stamp = wave::Stamp::in(cell);
  if (!stamp) fail("{} is not a time in seconds, nor an ISO 8601 date", quote(cell));
  constexpr double years = 1e8;
  return time_of(*stamp, stamp->whole + stamp->fraction > years);
}

Time Transcript::time_of(wave::Stamp stamp, bool is_date) {
  if (!is_date) return time_in_log(stamp.whole + stamp.fraction);
  has_dates = true;
  std::optional<wave::Stamp>& first = context.base->first_date;
  if (!first) first = stamp;
  return time_in_log(stamp - *first);
}

bool Transcript::accepts(const Event& event) {
  if (std::holds_alternative<PinChange>(event.what)) return true;
  const auto* byte = std::get_if<SerialByte>(&event.what);
  const bool is_i2c = std::holds_alternative<I2cTraffic>(event.what);
  const Wiring& wiring = context.wiring;
  const Capture::Bus its_bus = byte != nullptr ? Capture::Bus::serial
                               : is_i2c        ? Capture::Bus::i2c
                                               : Capture::Bus::spi;
  if (byte != nullptr ? !wiring.serial : is_i2c ? !wiring.i2c : !wiring.spi) {
    pass_over(fmt::format("{} that were passed over, as the board has no such bus",
                          byte != nullptr ? "serial bytes"
                          : is_i2c        ? "I2C transfers"
                                          : "SPI frames"));
    return false;
  }
  if (bus == Capture::Bus::none) bus = its_bus;
  if (bus != its_bus) pass_over("events of a second bus that were passed over");
  if (byte != nullptr) {
    if (context.side && byte->from != context.side)
      fail("it is given for {}, but has {}", bytes_of(*context.side), bytes_of(byte->from));
    has_side_[static_cast<int>(byte->from)] = true;
  }
  return bus == its_bus;
}

void Transcript::add(Event event) {
  if (!accepts(event) || is_rehearsal) return;
  if (event.at < last_taken_)
    fail("this is out of order by more than {} events; sort the file by time", most_waiting_events);
  event.end = std::max(event.end, event.at);
  end = std::max(end, event.end);
  waiting_bytes_ += bytes_in(event);
  waiting_.emplace_hint(waiting_.end(), event.at, std::move(event));
}

std::optional<Side> Transcript::side_of(const std::vector<std::string>& names) const {
  if (!context.wiring.serial) return Side::host;  // `accepts` will count its bytes.
  const std::vector<wave::Mapping>& map = context.options.request.map;
  for (const bool by_map : {true, false}) {
    if (!by_map && context.side && survey.serial_channels.size() == 1) return context.side;
    for (const Side side : {Side::host, Side::device}) {
      if (context.side && side != context.side) continue;
      const Wiring::Pin pin = pin_of(*context.wiring.serial, side);
      const std::optional<wave::Mapping> mapping = mapping_of(pin, map);
      if (mapping && mapping->inverted) fail("--map cannot invert bytes that are already decoded");
      const auto is_pin = [&](const std::string& name) { return has_name(pin, name); };
      if (by_map ? mapping && has_name(names, mapping->second)
                 : !mapping && std::ranges::any_of(names, is_pin)) {
        return side;
      }
    }
  }
  return std::nullopt;
}

void Transcript::add_serial(const std::vector<std::string>& names, Time at, Time until,
                            SerialByte byte) {
  auto known = sides_.find(names.front());
  if (known == sides_.end()) {
    auto& channels = survey.serial_channels;
    if (std::ranges::count(channels, names) == 0) channels.push_back(names);
    if (channels.size() > most_serial_channels)
      fail("there are more than {} serial decoders", most_serial_channels);
    const std::optional<Side> side = is_rehearsal ? std::nullopt : side_of(names);
    for (const auto& [other, its_side] : sides_) {
      if (side && its_side == side && context.wiring.serial)
        fail("both {} and {} would have {}", quote(other), quote(names[0]), bytes_of(*side));
    }
    const auto has_a_side = [&](const auto& channel) { return side_of(channel).has_value(); };
    if (!is_rehearsal && context.wiring.serial && std::ranges::none_of(channels, has_a_side)) {
      std::vector<std::string> all;
      all.reserve(channels.size());
      for (const auto& channel : channels) all.push_back(printable(channel.front()));
      fail("its bytes are those of {}; {}", some_of(all),
           advice_on_sides(*context.wiring.serial, all));
    }
    known = sides_.emplace(names.front(), side).first;
  }
  if (const std::optional<Side> side = known->second) {
    byte.from = *side;
    if (byte.damage == Uart::Damage::framing && byte.value == 0)
      byte.damage = Uart::Damage::line_break;
    if (context.options.baud) byte.baud = context.options.baud;
    if (until == at && byte.baud && timing == Capture::Timing::wires)
      until += frame_time(context.options.word, *byte.baud);
    add({at, until, byte});
  } else {
    pass_over(fmt::format("bytes of {} that were passed over, as --map gives it no side",
                          quote(names.front())));
  }
}

void Transcript::add_i2c_address(Time at, int address, bool read) {
  if (is_rehearsal) {
    survey.has_address_above_7_bits = survey.has_address_above_7_bits || address > 0x7F;
    survey.has_address_without_direction =
        survey.has_address_without_direction || (address % 2 == 1) != read;
    (read ? survey.has_reads : survey.has_writes) = true;
  }
  const bool may_have_8_bits = !survey.has_address_without_direction;
  const bool has_8_bits =
      survey.has_address_above_7_bits || (may_have_8_bits && survey.has_reads && survey.has_writes);
  if (!has_8_bits && address > 0x7F)
    fail("the address {:02X} has 8 bits, but those before it were taken to have 7", address);
  if (!has_8_bits && may_have_8_bits)
    note("the addresses may have 7 bits or 8, and are taken to have 7");
  i2c.address(at, has_8_bits ? address >> 1 : address, read);
}

void Transcript::add_i2c_data(Byte value) {
  if (!i2c.data(value)) pass_over("bytes without an address that were passed over");
}

void Transcript::stop_i2c(Time at) {
  if (std::optional<Event> event = i2c.stop(at)) add(std::move(*event));
}

void Transcript::finish() {
  if (i2c.has_message()) note("the capture ends within a transfer, which is left out");
  for (const Side side : {Side::host, Side::device}) {
    if (bus == Capture::Bus::serial && !context.side && !has_side_[static_cast<int>(side)])
      note(fmt::format("the capture has none of {}", bytes_of(side)));
  }
}

void Transcript::note(const std::string& text) {
  if (std::ranges::count(notes_, text) == 0) notes_.push_back(text);
}

void Transcript::pass_over(std::string_view what) {
  auto found = passed_.find(what);
  if (found == passed_.end()) found = passed_.emplace(what, Passed{0, line}).first;
  ++found->second.count;
}

Notes Transcript::notes() const {
  Notes notes = notes_;
  if (survey.radix.assumed_hexadecimal())
    notes.emplace_back("the bytes may be decimal or hexadecimal, and are taken to be hexadecimal");
  for (const auto& [what, passed] : passed_) {
    notes.push_back(fmt::format("{}: {}, {}on line {}", what, passed.count,
                                passed.count > 1 ? "the first " : "", passed.first_line));
  }
  return notes;
}

bool Transcript::is_full() const {
  return waiting_.size() > most_waiting_events || waiting_bytes_ > most_waiting_bytes;
}

std::optional<Time> Transcript::earliest() const {
  return waiting_.empty() ? std::nullopt : std::optional(waiting_.begin()->first);
}

std::vector<Time> Transcript::intervals() const {
  std::vector<Time> intervals;
  std::optional<Time> last;
  for (const auto& [at, event] : waiting_) {
    if (last) intervals.push_back(at - *last);
    last = at;
  }
  return intervals;
}

std::optional<Event> Transcript::take_earliest() {
  if (waiting_.empty()) return std::nullopt;
  Event event = std::move(waiting_.extract(waiting_.begin()).mapped());
  waiting_bytes_ -= bytes_in(event);
  last_taken_ = event.at;
  return event;
}

}  // namespace camsim::traffic
