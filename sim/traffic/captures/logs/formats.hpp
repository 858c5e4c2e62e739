// Each of these returns its format's reader if `line` is of that format, and otherwise null.
#pragma once

#include "sim/traffic/captures/logs/transcript.hpp"

namespace camsim::traffic {

LogMaker saleae_maker(std::string_view line);
/// sigrok-cli, PulseView and DSView.
LogMaker sigrok_maker(std::string_view line);
LogMaker strace_maker(std::string_view line);
LogMaker plain_log_maker(std::string_view line);

}  // namespace camsim::traffic
