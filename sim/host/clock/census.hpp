// Finds out, from /proc, whether every thread of the program is waiting.
#pragma once

#include <map>
#include <set>

#include "sim/host/exec/call_listener.hpp"
#include "sim/host/system/processes.hpp"

namespace camsim {

class Census {
 public:
  struct Result {
    bool all_wait = false;
    // The rest is valid only if all wait.
    bool debugged = false;     ///< A thread is stopped in a debugger.
    bool signalled = false;    ///< A thread whose call we hold may have a signal.
    bool reads_input = false;  ///< A thread waits for our standard input.
    bool ended = false;        ///< Only zombies are left.
  };

  /// Follows `first_process` and its descendants, and not the other children that we have now.
  Census(CallListener& listener, int first_process);

  /// Looks at every thread. Those in `excused` count as waiting.
  Result take(const std::set<int>& excused = {});

  /// Returns whether the program has so many threads that `take` costs much more than any other
  /// check.
  bool is_large() const { return threads_.size() > 8; }
  bool knows(int thread) const { return threads_.contains(thread); }
  /// Returns whether `thread` belongs to a debugger that has stopped a thread, or to a command that
  /// the debugger runs.
  bool serves_debugger(int thread) const;
  /// Returns the CPU time of the program's processes, and of the children that they have reaped.
  double processor_seconds() const;

 private:
  struct Thread {
    ThreadStatus status;
    bool at_rest = false;  ///< It was not running at the last look.
    bool reads_input = false;
  };
  struct BlockedCall {
    long number;
    std::uint64_t argument;  ///< The call's first.
  };
  enum class Finding { works, may_wait, waits, gone };

  bool newest_runs(const std::set<int>& excused) const;
  bool discover();
  bool adopt(int thread);
  void list_candidates();
  /// Renews `known`. A thread that `is_exempt` counts as waiting, whatever it does.
  Finding look_at(int thread, Thread& known, bool is_exempt) const;
  bool is_waiting(int thread, Thread& known) const;
  bool waits_for_vfork(int thread, const BlockedCall& call) const;

  CallListener& listener_;
  std::set<int> strangers_;
  std::map<int, Thread> threads_;
  /// Numbers that Linux has handed out, and that may yet turn out to be threads of ours.
  std::set<int> candidates_;
  int last_number_ = -1;
  Descriptor last_number_file_;
};

}  // namespace camsim
