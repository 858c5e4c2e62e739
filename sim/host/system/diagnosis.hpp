// Why this system has refused something. Each answer has the form "cause; remedy". A function
// looks for the cause only: its caller has already tried, and failed.
#pragma once

#include <string>

namespace camsim {

/// Explains why /proc does not show our processes. Returns nothing if it does.
std::string why_no_proc();

/// Explains the errno with which a pseudo-terminal could not be opened.
std::string why_no_terminal(int error);

/// Explains the errno with which a seccomp filter with a listener could not be installed.
std::string why_no_listener(int error);

/// Explains the errno with which a mount namespace could not be made.
std::string why_no_namespace(int error);
/// Explains the errno with which a mount in our own namespace failed.
std::string why_no_mounts(int error);

/// Explains why the memory or the descriptors of a thread are closed to us.
std::string why_closed(int thread);

/// Explains the errno of pidfd_getfd on a process whose memory is open to us.
std::string why_no_descriptors(int error);

/// Explains the errno of ptrace on a thread whose read-only pages /proc would not write either.
std::string why_no_forced_write(int thread, int error);
/// Explains why a program that a debugger starts cannot be patched where `can_force_writes` is
/// false.
std::string why_no_forced_write_under_debugger();

}  // namespace camsim
