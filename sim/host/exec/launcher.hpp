// Runs a user's command, with our virtual files, until it and all its descendants have ended.
#pragma once

#include <functional>
#include <map>
#include <optional>

#include "sim/host/exec/syscall_server.hpp"

namespace camsim {

class Launcher {
 public:
  using Environment = std::map<std::string, std::string>;

  /// Where calls cannot be trapped, the command runs without the files, unless they are required.
  /// `last_step` is taken when nothing here can fail any more, and before the command begins.
  Launcher(EventLoop& loop, std::vector<std::string> command, const Environment& environment,
           VirtualFiles files, const std::function<void()>& last_step);
  Launcher(const Launcher&) = delete;
  ~Launcher();

  /// Reaps what has ended, and passes on a request to stop. Returns whether all is over.
  bool finished();

  /// As a shell gives it: 128 and the signal's number for a command that was killed.
  int exit_status() const { return status_.value_or(1); }

 private:
  int pid_ = -1;
  std::optional<int> status_;
  int stops_seen_ = 0;
  std::optional<SyscallServer> server_;
};

}  // namespace camsim
