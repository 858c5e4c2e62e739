#include "sim/base/log.hpp"

#include <utility>

#include "sim/base/text.hpp"

namespace camsim {
namespace {
LogLevel least_logged = LogLevel::info;
thread_local const LogSource* log_source = nullptr;
}  // namespace

void set_log_level(LogLevel least) { least_logged = least; }

void log(LogLevel level, std::string_view text) {
  const LogSource source = log_source != nullptr ? *log_source : LogSource();
  if (level < source.least.value_or(least_logged)) return;
  platform().log(level,
                 printable(source.name.empty() ? text : source.name + ": " + std::string(text)));
}

LogScope::LogScope(const LogSource& source) : outer_(std::exchange(log_source, &source)) {}

LogScope::~LogScope() { log_source = outer_; }

}  // namespace camsim
