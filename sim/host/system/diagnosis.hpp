// Why this system has refused something. Each answer has the form "cause; remedy". A function
// looks for the cause only: its caller has already tried, and failed.
#pragma once

#include <string>

namespace camsim {

/// Empty if /proc shows our processes.
std::string why_no_proc();

/// A pseudo-terminal could not be opened, with this errno.
std::string why_no_terminal(int error);

/// A seccomp filter with a listener could not be installed, with this errno.
std::string why_no_listener(int error);

/// With these errnos, a mount namespace could not be made, or nothing could be mounted in it.
std::string why_no_namespace(int error);
std::string why_no_mounts(int error);

/// The memory or the descriptors of a thread are closed to us.
std::string why_closed(int thread);

/// Its memory is open to us, but pidfd_getfd has failed with this errno.
std::string why_no_descriptors(int error);

/// Its read-only pages could not be written through /proc, and ptrace has failed with this errno.
std::string why_no_forced_write(int thread, int error);
/// The same, for any program that a debugger starts on a kernel without `can_force_writes`.
std::string why_no_forced_write_under_debugger();

}  // namespace camsim
