// Trapping every read and write would disturb all programs, so virtual devices get descriptors from
// a few ranges that programs seldom reach, and only calls on those are trapped.
#pragma once

#include <vector>

#include "sim/host/exec/syscall_filter.hpp"
#include "sim/host/exec/trapped_call.hpp"

namespace camsim {

/// Descriptor numbers that one masked comparison matches: `size` is a power of two, and `first` a
/// multiple of it.
struct DescriptorRange {
  int first;
  int size;
};

constexpr scmp_arg_cmp argument_in(unsigned index, DescriptorRange range) {
  return argument_has(index, UINT32_MAX - (range.size - 1), range.first);
}

/// Returns the reserved ranges, in the order in which `give_reserved` tries them.
const std::vector<DescriptorRange>& reserved_descriptors();
bool is_reserved(int fd);

/// Gives the caller a copy of our descriptor, and returns its number, which is an ordinary one if
/// no reserved one is free. The call is still to be answered. Throws a CallFailure.
int give_reserved(const TrappedCall& call, int fd, bool close_on_exec);

}  // namespace camsim
