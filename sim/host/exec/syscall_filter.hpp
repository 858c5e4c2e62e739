// The seccomp filter that sends some of a program's calls to us instead of the kernel.
#pragma once

#include <linux/filter.h>
#include <seccomp.h>

#include <vector>

namespace camsim {

/// A call is trapped if all the conditions hold.
struct Trap {
  int call;
  std::vector<scmp_arg_cmp> conditions = {};
  bool of_32_bit_programs = false;  ///< The trap then does not apply to native programs.
};

constexpr scmp_arg_cmp argument_has(unsigned index, std::uint64_t mask, std::uint64_t bits) {
  return {index, SCMP_CMP_MASKED_EQ, mask, bits};
}
constexpr scmp_arg_cmp argument_is(unsigned index, std::uint32_t value) {
  return argument_has(index, UINT32_MAX, value);
}
constexpr scmp_arg_cmp argument_is_not_null(unsigned index) { return {index, SCMP_CMP_NE, 0, 0}; }

/// Returns seccomp's code for the 32-bit architecture that this machine also runs, or 0.
std::uint32_t compat_architecture();

class SyscallFilter {
 public:
  /// A program for another architecture has only its own traps, unless `all_foreign_calls`.
  SyscallFilter(const std::vector<Trap>& traps, bool all_foreign_calls);

  /// For the child, between fork and exec. Returns the listener, or -1 with errno set.
  int install() const;
  /// Whether a signal leaves a call alone once we have received it (Linux 5.19).
  static bool can_hold_calls();

 private:
  std::vector<sock_filter> program_;
};

}  // namespace camsim
