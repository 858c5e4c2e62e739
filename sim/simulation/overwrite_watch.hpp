// Warns of a register that the user has set, and that the camera has at once set to something else.
#pragma once

#include <optional>
#include <vector>

#include "models/common/diagnostics.hpp"
#include "sim/boards/board.hpp"

namespace camsim {

class OverwriteWatch {
 public:
  /// Without `print`, the warnings are the board's notes.
  OverwriteWatch(Board& board, Diagnostics& diagnostics, bool print)
      : board_(board), diagnostics_(diagnostics), print_(print) {}

  /// Like `Names::prepare`, but the action also starts to watch a register.
  Action prepare(const Assignment& assignment);

  /// When `check` next has something to decide.
  Time due() const { return watched_.empty() ? never : watched_.front().due; }
  void check();

 private:
  struct Watched {
    const Property* property;
    int value;
    Time due;
  };

  void watch(const Property& property, const std::string& text);
  void warn_if_changed(const Watched& watched) const;

  Board& board_;
  Diagnostics& diagnostics_;
  bool print_;
  std::vector<Watched> watched_;  // The oldest first.
  std::optional<TrafficListener> host_writes_;
};

}  // namespace camsim
