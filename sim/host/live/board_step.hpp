// How a board in lockstep stands after a step.
#pragma once

#include "models/common/time.hpp"

namespace camsim {

/// A step may take the hosts' input first, and stop when they have something to see. Or it makes up
/// for time that they have already seen pass, and takes their input at the end.
enum class Stepping { attentive, catching_up };

struct BoardStep {
  Time now = {};
  /// It took something from a host, which may therefore no longer be waiting.
  bool took_input = false;
  /// A transfer or a call is under way, and will end by itself.
  bool busy = false;
  /// Something may happen that a host can see: a watched pin may change, or a plan fall due.
  bool expectant = false;
};

}  // namespace camsim
