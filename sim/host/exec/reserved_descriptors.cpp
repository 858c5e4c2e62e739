#include "sim/host/exec/reserved_descriptors.hpp"

#include <sys/resource.h>

#include <bit>

#include "sim/host/system/processes.hpp"

namespace camsim {
namespace {

std::vector<DescriptorRange> choose_reserved() {
  rlimit files{};
  getrlimit(RLIMIT_NOFILE, &files);
  const auto top_of = [](rlim_t limit, rlim_t most) {
    return static_cast<int>(std::bit_floor(std::min(limit, most)));
  };
  // Below 1024, for select().
  const int top = top_of(files.rlim_cur, 1024);
  const int size = top / (top > 128 ? 8 : 4);
  std::vector<DescriptorRange> ranges{{top - size, size}};
  // For a command that lowers its own limit.
  if (top > 512) ranges.push_back({240, 8});
  if (const int high = top_of(files.rlim_max, 1 << 16); high >= 4096)
    ranges.push_back({high - 1024, 1024});
  return ranges;
}

/// A descriptor above the soft limit works like any other, once it is there.
bool give_above_limit(const TrappedCall& call, int fd, int number, bool close_on_exec) {
  rlimit old{};
  if (prlimit(call.pid(), RLIMIT_NOFILE, nullptr, &old) != 0) return false;
  const rlimit raised{old.rlim_max, old.rlim_max};
  if (prlimit(call.pid(), RLIMIT_NOFILE, &raised, nullptr) != 0) return false;
  const bool given = call.give(fd, number, close_on_exec) >= 0;
  prlimit(call.pid(), RLIMIT_NOFILE, &old, nullptr);
  return given;
}

}  // namespace

const std::vector<DescriptorRange>& reserved_descriptors() {
  static const std::vector<DescriptorRange> ranges = choose_reserved();
  return ranges;
}

bool is_reserved(int fd) {
  return std::ranges::any_of(reserved_descriptors(), [fd](const DescriptorRange& range) {
    return fd >= range.first && fd < range.first + range.size;
  });
}

int give_reserved(const TrappedCall& call, int fd, bool close_on_exec) {
  for (const auto& [first, size] : reserved_descriptors()) {
    for (int number = first + size - 1; number >= first; --number) {
      if (!descriptor_target(call.pid(), number).empty()) continue;
      if (call.give(fd, number, close_on_exec) >= 0 ||
          (first >= 1024 && give_above_limit(call, fd, number, close_on_exec))) {
        return number;
      }
      break;
    }
  }
  return call.give_any(fd, close_on_exec);
}

}  // namespace camsim
