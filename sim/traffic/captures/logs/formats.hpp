// Each of these returns its format's reader if `line` is of that format, and otherwise null.
#pragma once

#include "sim/traffic/captures/logs/transcript.hpp"

namespace camsim::traffic {

LogMaker plain_log_maker(std::string_view line);

}  // namespace camsim::traffic
