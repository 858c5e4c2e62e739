// Messages for the person at the terminal. They go to standard error; results never do.
#pragma once

#include <string_view>

#include "sim/base/platform.hpp"

namespace camsim {

/// Messages below this level are dropped. It is `info` until this is called.
void set_log_level(LogLevel least);
void log(LogLevel level, std::string_view text);

inline void log_info(std::string_view text) { log(LogLevel::info, text); }
inline void log_warning(std::string_view text) { log(LogLevel::warning, text); }

}  // namespace camsim
