#include "sim/traffic/captures/pin_names.hpp"

#include <fmt/core.h>

#include "sim/base/text.hpp"

namespace camsim::traffic {

std::optional<wave::Mapping> mapping_of(const Wiring::Pin& pin,
                                        const std::vector<wave::Mapping>& map) {
  for (const wave::Mapping& mapping : map) {
    if (has_name(pin, mapping.first)) return mapping;
  }
  for (const wave::Mapping& mapping : map) {
    if (has_name(pin, mapping.second)) return {{mapping.second, mapping.first, mapping.inverted}};
  }
  return std::nullopt;
}

Wiring::Pin pin_of(const Wiring::Serial& serial, Side side) {
  Wiring::Pin pin = side == Side::host ? serial.to_device : serial.to_host;
  pin.emplace_back(side == Side::host ? "host" : "camera");
  return pin;
}

std::string advice_on_sides(const Wiring::Serial& serial,
                            const std::vector<std::string>& channels) {
  const std::string& in = serial.to_device.at(0);
  const std::string& out = serial.to_host.at(0);
  const std::string first = channels.empty() ? "CHANNEL" : channels[0];
  const std::string example =
      channels.size() > 1
          ? shell_word(fmt::format("{}={},{}={}", in, first, out, channels[1]))
          : shell_word(in + "=" + first) + " or --map " + shell_word(out + "=" + first);
  return fmt::format(
      "say which has the host's bytes ({}) and which the camera's ({}), as in --map {}", in, out,
      example);
}

std::string_view bytes_of(Side side) {
  return side == Side::host ? "the host's bytes" : "the camera's bytes";
}

}  // namespace camsim::traffic
