#include "sim/base/progress.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <utility>

#include "sim/base/files.hpp"

namespace camsim {
namespace {
using namespace std::chrono_literals;
bool progress_silenced = false;
}  // namespace

Progress::Progress(std::string label)
    : label_(std::move(label)), next_(std::chrono::steady_clock::now() + 1s) {}

void Progress::silence() { progress_silenced = true; }

void Progress::show(double fraction, std::string_view detail) {
  const auto time = std::chrono::steady_clock::now();
  if (progress_silenced || time < next_) return;
  on_screen_ = isatty(STDERR_FILENO) != 0;
  next_ = time + (on_screen_ ? 100ms : 5s);
  const std::string share = fraction > 0 ? fmt::format(": {:.0f} %", 100 * fraction) : "...";
  write_fully(STDERR_FILENO, fmt::format("{}{}{} {}{}", on_screen_ ? "\r" : "", label_, share,
                                         detail, on_screen_ ? "\033[K" : "\n"));
}

void Progress::clear() {
  if (std::exchange(on_screen_, false)) write_fully(STDERR_FILENO, "\r\033[K");
}

}  // namespace camsim
