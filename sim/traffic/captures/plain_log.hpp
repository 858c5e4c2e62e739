// The plain log of bytes, which people can type, and `decode --bytes` writes.
#pragma once

#include "sim/traffic/captures/capture.hpp"

namespace camsim::traffic {

/// Hands `print` the rest of the capture, line by line, so that `open_capture` can read it again.
/// Of the other pins it writes those that `wiring` names.
void write_plain_log(Capture& capture, const std::function<void(std::string_view)>& print,
                     const Wiring& wiring = {});

/// What follows a byte and a colon in the log, in the order of `Uart::Damage`.
inline constexpr std::string_view damage_names[] = {"", "parity", "framing", "break"};

}  // namespace camsim::traffic
