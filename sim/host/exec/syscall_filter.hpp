// The seccomp filter that sends a program's device calls to us instead of the kernel.
#pragma once

#include <linux/filter.h>

#include <array>
#include <set>
#include <vector>

namespace camsim {

class SyscallFilter {
 public:
  /// Traps the calls that open, list or look at files, the modem requests, and ioctls of these
  /// types (the second lowest byte of the request).
  explicit SyscallFilter(const std::set<int>& ioctl_types);

  /// For the child, between fork and exec. Returns the listener, or -1 with errno set.
  int install() const;

 private:
  std::vector<sock_filter> program_;
};

/// The ioctls for modem lines, which a pseudo-terminal refuses.
std::array<unsigned, 4> modem_requests();

/// Trapping every read and write would slow all programs down, so virtual devices get these
/// descriptors, the best first, and only these are trapped.
std::vector<int> reserved_descriptors();

}  // namespace camsim
