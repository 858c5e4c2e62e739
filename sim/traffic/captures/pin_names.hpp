// Which channel of a capture the user means for a pin.
#pragma once

#include "sim/traffic/captures/capture.hpp"

namespace camsim::traffic {

/// What --map says of `pin`, in either order, as the pin's name and then the channel's.
std::optional<wave::Mapping> mapping_of(const Wiring::Pin& pin,
                                        const std::vector<wave::Mapping>& map);

/// The pin on which that side sends. It is also called "host" or "camera".
Wiring::Pin pin_of(const Wiring::Serial& serial, Side side);

/// How to say which of `channels` are the two sides.
std::string advice_on_sides(const Wiring::Serial& serial, const std::vector<std::string>& channels);

/// "the host's bytes"
std::string_view bytes_of(Side side);

}  // namespace camsim::traffic
