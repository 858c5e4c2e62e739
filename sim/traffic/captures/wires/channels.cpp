#include "sim/traffic/captures/wires/channels.hpp"

#include <algorithm>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/traffic/captures/pin_names.hpp"

namespace camsim::traffic {
namespace {

std::vector<Wiring::Pin> pins_by_role(const Wiring& wiring) {
  std::vector<Wiring::Pin> pins(Channels::others);
  if (wiring.serial) {
    pins[Channels::serial_in] = pin_of(*wiring.serial, Side::host);
    pins[Channels::serial_out] = pin_of(*wiring.serial, Side::device);
  }
  if (wiring.i2c) {
    pins[Channels::scl] = wiring.i2c->clock;
    pins[Channels::sda] = wiring.i2c->data;
  }
  if (wiring.spi) {
    pins[Channels::spi_clock] = wiring.spi->clock;
    pins[Channels::spi_select] = wiring.spi->select;
    pins[Channels::spi_in] = wiring.spi->to_device;
    pins[Channels::spi_out] = wiring.spi->to_host;
  }
  pins.insert(pins.end(), wiring.others.begin(), wiring.others.end());
  return pins;
}

/// Puts the pin first in each mapping, so that RXD=TXD speaks of one pin only.
std::vector<wave::Mapping> pins_first(std::vector<wave::Mapping> map,
                                      const std::vector<Wiring::Pin>& pins,
                                      const wave::Reader& reader) {
  std::vector<std::string> names;
  for (const Wiring::Pin& pin : pins) names.insert(names.end(), pin.begin(), pin.end());
  for (wave::Mapping& mapping : map) {
    const bool is_reversed =
        has_name(names, mapping.second) &&
        (!has_name(names, mapping.first) ||
         (reader.find(mapping.second) == nullptr && reader.find(mapping.first) != nullptr));
    if (is_reversed) std::swap(mapping.first, mapping.second);
    if (has_name(names, mapping.first)) continue;
    const std::string& pin = reader.find(mapping.first) != nullptr ? mapping.second : mapping.first;
    fail("--map {}: {}", printable(mapping.to_string()), unknown_name("pin", pin, names));
  }
  return map;
}

std::vector<std::string> channel_names(const wave::Reader& reader) {
  std::vector<std::string> names;
  for (const wave::Signal& signal : reader.signals()) names.push_back(printable(signal.name));
  return names;
}

std::string advice_on_channels(const wave::Reader& reader, const Wiring& wiring) {
  std::vector<std::string> names = channel_names(reader);
  std::string text =
      names.empty() ? "it has no channels" : "its channels are " + some_of(names, 24);
  for (const wave::Omission& omission : reader.omissions()) {
    if (text.size() < 500 && !omission.path.empty())
      text += fmt::format("; {} is {}", quote(omission.path), omission.what);
  }
  if (wiring.serial) return text + "; " + advice_on_sides(*wiring.serial, names);
  std::vector<Wiring::Pin> pins = wiring.others;
  if (wiring.spi) pins = {wiring.spi->select, wiring.spi->clock, wiring.spi->to_device};
  if (wiring.i2c) pins = {wiring.i2c->clock, wiring.i2c->data};
  std::vector<std::string> pairs;
  for (std::size_t n = 0; n < std::min<std::size_t>(pins.size(), 3); ++n)
    pairs.push_back(pins[n].at(0) + "=" + (n < names.size() ? names[n] : "CHANNEL"));
  return text + "; say which is which pin, as in --map " + shell_word(join(pairs, ","));
}

}  // namespace

Channels::Channels(const wave::Reader& reader, const Wiring& wiring,
                   const std::vector<wave::Mapping>& given_map, std::optional<Side> side) {
  const std::vector<Wiring::Pin> pins = pins_by_role(wiring);
  const std::vector<wave::Mapping> map = pins_first(given_map, pins, reader);
  const auto is_mapped = [&](const wave::Signal* signal) {
    return std::ranges::any_of(map, [&](auto& one) { return reader.find(one.second) == signal; });
  };
  const std::size_t only_role = side == Side::host ? serial_in : serial_out;
  by_role.resize(pins.size());
  for (std::size_t role = 0; role < pins.size(); ++role) {
    if (side && role != only_role && (role < others || side == Side::device)) continue;
    const Wiring::Pin& pin = pins[role];
    const auto mapping =
        std::ranges::find_if(map, [&](auto& one) { return has_name(pin, one.first); });
    const wave::Signal* signal = nullptr;
    if (mapping != map.end()) {
      signal = reader.find(mapping->second);
      if (signal == nullptr) {
        if (!reader.omissions().empty()) reader.fail_to_find(mapping->second);
        fail("{}: it has no channel {}; its channels are {}", reader.path().string(),
             quote(mapping->second), some_of(channel_names(reader), 24));
      }
    }
    for (std::size_t n = 0; signal == nullptr && n < pin.size(); ++n) {
      signal = reader.find(pin[n]);
      if (signal != nullptr && is_mapped(signal)) signal = nullptr;
    }
    if (signal == nullptr && side && role == only_role && reader.signals().size() == 1)
      signal = &reader.signals().front();
    if (signal == nullptr) continue;
    const bool inverted = mapping != map.end() && mapping->inverted;
    by_role[role] = {inverted ? reader.inverse_of(signal->wire) : signal->wire,
                     printable(signal->name),
                     shell_word(wave::Mapping{pin[0], signal->name, !inverted}.to_string())};
  }
  if (has_serial() || has_i2c() || has_spi()) return;

  const std::string advice = advice_on_channels(reader, wiring);
  const bool has_others = std::any_of(by_role.begin() + others, by_role.end(),
                                      [](const Channel& channel) { return channel.wire >= 0; });
  const bool has_half_a_bus = has(scl) || has(sda);
  if (!has_others || has_half_a_bus || side)
    fail("{}: the pins of the board's bus are not in it; {}", reader.path().string(), advice);
  if (wiring.serial || wiring.i2c || wiring.spi) missing_bus = advice;
}

}  // namespace camsim::traffic
