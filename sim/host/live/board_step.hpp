// A step of virtual time: how it is taken, and how the boards stand after it.
#pragma once

#include "models/common/time.hpp"

namespace camsim {

enum class Stepping {
  /// Takes the hosts' input first, and stops early when a host has something to see.
  interruptible,
  /// Runs through time that the program has already seen pass, and takes input at the end.
  catching_up,
};

/// Each flag is set if it holds for any of the boards.
struct BoardStep {
  Time now = {};
  /// The step took input from a host, which may therefore no longer be waiting.
  bool took_input = false;
  /// A transfer or a control call is under way, and will end by itself.
  bool busy = false;
  /// Something may yet wake a host: a watched pin, a frame, or an `--at` that falls due.
  bool may_wake_host = false;
};

}  // namespace camsim
