// Messages for the person at the terminal. They go to standard error; results never do.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "sim/base/platform.hpp"

namespace camsim {

/// Messages below this level are dropped. It is `info` until this is called.
void set_log_level(LogLevel least);
void log(LogLevel level, std::string_view text);

/// One of several boards that share the log.
struct LogSource {
  std::string name = {};               ///< Goes in front of its messages, unless it is empty.
  std::optional<LogLevel> least = {};  ///< Takes the place of `set_log_level` for its messages.
};

/// While this exists, the calling thread's messages are those of `source`. Scopes nest.
class LogScope {
 public:
  explicit LogScope(const LogSource& source);
  LogScope(const LogScope&) = delete;
  ~LogScope();

 private:
  const LogSource* outer_;
};

inline void log_info(std::string_view text) { log(LogLevel::info, text); }
inline void log_warning(std::string_view text) { log(LogLevel::warning, text); }

}  // namespace camsim
