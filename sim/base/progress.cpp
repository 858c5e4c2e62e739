#include "sim/base/progress.hpp"

#include <fmt/core.h>

#include <utility>

#include "sim/base/platform.hpp"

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
  const std::string share = fraction > 0 ? fmt::format(": {:.0f} %", 100 * fraction) : "...";
  next_ = time + platform().show_progress(fmt::format("{}{} {}", label_, share, detail));
  shown_ = true;
}

void Progress::clear() {
  if (std::exchange(shown_, false)) platform().clear_progress();
}

}  // namespace camsim
