#pragma once

#include <chrono>
#include <string>

namespace camsim {

/// Tells the user how far long work has got. Work that ends within a second shows nothing.
class Progress {
 public:
  explicit Progress(std::string label);
  Progress(const Progress&) = delete;
  ~Progress() { clear(); }

  /// `fraction` is from 0 to 1, and 0 if it is not known.
  void show(double fraction, std::string_view detail = {});
  /// Takes the line off the terminal. Call it before printing anything else.
  void clear();

  /// Turns off all progress lines: for --quiet, and in a process whose parent reports for it.
  static void silence();

 private:
  std::string label_;
  std::chrono::steady_clock::time_point next_;
  bool shown_ = false;
};

}  // namespace camsim
