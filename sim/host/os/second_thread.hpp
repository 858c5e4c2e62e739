// The one thread on which the files of all boards are read ahead and written behind.
#pragma once

#include "sim/base/platform.hpp"

namespace camsim {

/// Null if the process may use only one processor. The thread starts with the first job, and takes
/// no signal. A fork waits until it is idle, and the child starts its own if it needs one.
std::unique_ptr<Platform::SideWork> work_on_second_thread();

}  // namespace camsim
