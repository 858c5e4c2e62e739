#pragma once

#include <chrono>
#include <string>

namespace camsim {

/// A line on standard error that says how far long work has got. Quick work shows nothing. A
/// terminal gets one line that is redrawn; a log gets a new one every few seconds.
class Progress {
 public:
  explicit Progress(std::string label);
  Progress(const Progress&) = delete;
  ~Progress() { clear(); }

  void show(double fraction, std::string_view detail = {});
  /// Call before printing anything else.
  void clear();

  /// For a process whose parent reports for it, and for --quiet.
  static void silence();

 private:
  std::string label_;
  std::chrono::steady_clock::time_point next_;
  bool on_screen_ = false;
};

}  // namespace camsim
