#include "sim/base/log.hpp"

#include "sim/base/text.hpp"

namespace camsim {
namespace {
LogLevel least_logged = LogLevel::info;
}  // namespace

void set_log_level(LogLevel least) { least_logged = least; }

void log(LogLevel level, std::string_view text) {
  if (level >= least_logged) platform().log(level, printable(text));
}

}  // namespace camsim
