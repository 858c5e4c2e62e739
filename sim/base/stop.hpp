// How long work ends properly when the user asks it to stop, as with Ctrl-C.
#pragma once

#include <exception>

#include "sim/base/platform.hpp"

namespace camsim {

inline bool stop_requested() { return platform().stop_requested(); }

/// Unwinds the work in hand after a request to stop. It is not an error, and has no message.
class Interrupted : public std::exception {};

inline void throw_if_stopped() {
  if (stop_requested()) throw Interrupted();
}

}  // namespace camsim
