// The plain log of bytes, which people can type, and `decode --bytes` writes.
#pragma once

#include "sim/traffic/captures/capture.hpp"

namespace camsim::traffic {

/// Hands `print` the rest of the capture, line by line, so that `open_capture` can read it again.
void write_plain_log(Capture& capture, const std::function<void(std::string_view)>& print);

}  // namespace camsim::traffic
