#include "sim/host/exec/syscall_filter.hpp"

#include <linux/seccomp.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

#include <memory>

#include "sim/base/error.hpp"
#include "sim/host/os/descriptor.hpp"

#ifndef SECCOMP_FILTER_FLAG_WAIT_KILLABLE_RECV
#define SECCOMP_FILTER_FLAG_WAIT_KILLABLE_RECV (1UL << 5)
#endif

namespace camsim {
namespace {

using FilterContext = std::unique_ptr<void, void (*)(void*)>;

FilterContext rules_for(const std::vector<Trap>& traps, bool compat) {
  FilterContext filter(seccomp_init(SCMP_ACT_ALLOW), seccomp_release);
  seccomp_api_set(5);  // Whether the kernel can notify shows when the filter is installed.
  if (compat) {
    seccomp_arch_add(filter.get(), compat_architecture());
    seccomp_arch_remove(filter.get(), SCMP_ARCH_NATIVE);
  }
  for (const auto& [call, conditions, of_32_bit_programs] : traps) {
    if (of_32_bit_programs != compat) continue;
    errno = -seccomp_rule_add_array(filter.get(), SCMP_ACT_NOTIFY, call, conditions.size(),
                                    conditions.data());
    if (errno != 0 && call >= 0) fail_errno("cannot build the seccomp filter");
  }
  return filter;
}

}  // namespace

std::uint32_t compat_architecture() {
  if (seccomp_arch_native() == SCMP_ARCH_X86_64) return SCMP_ARCH_X86;
  return seccomp_arch_native() == SCMP_ARCH_AARCH64 ? SCMP_ARCH_ARM : 0;
}

SyscallFilter::SyscallFilter(const std::vector<Trap>& traps, bool all_foreign_calls) {
  const FilterContext filter = rules_for(traps, false);
  if (!all_foreign_calls && compat_architecture() != 0) {
    void* compat = rules_for(traps, true).release();  // The merge takes it over.
    errno = -seccomp_merge(filter.get(), compat);
    if (errno != 0) fail_errno("cannot build the seccomp filter");
  }
  seccomp_attr_set(filter.get(), SCMP_FLTATR_ACT_BADARCH,
                   all_foreign_calls ? SCMP_ACT_NOTIFY : SCMP_ACT_ALLOW);

  // libseccomp 2.5 cannot set the flag that `install` needs, so it only compiles the program.
  const Descriptor compiled(memfd_create("filter", MFD_CLOEXEC));
  if (!compiled)
    fail("memfd_create has failed ({}); in a sandbox, allow that call", std::strerror(errno));
  errno = -seccomp_export_bpf(filter.get(), compiled.get());
  if (errno != 0) fail_errno("cannot build the seccomp filter");
  const off_t size = lseek(compiled.get(), 0, SEEK_CUR);
  program_.resize(size / sizeof(sock_filter));
  if (pread(compiled.get(), program_.data(), size, 0) != size) fail_errno("cannot read the filter");
}

bool SyscallFilter::can_hold_calls() {
  // The kernel looks at the flags before it looks for the program.
  return syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER,
                 SECCOMP_FILTER_FLAG_NEW_LISTENER | SECCOMP_FILTER_FLAG_WAIT_KILLABLE_RECV,
                 nullptr) < 0 &&
         errno == EFAULT;
}

int SyscallFilter::install() const {
  if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0) return -1;
  const sock_fprog program{static_cast<unsigned short>(program_.size()),
                           const_cast<sock_filter*>(program_.data())};
  const auto load = [&](unsigned long flags) {
    return static_cast<int>(syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER,
                                    SECCOMP_FILTER_FLAG_NEW_LISTENER | flags, &program));
  };
  // Without this flag (Linux 5.19) a signal restarts a call whose transfer has already been made.
  const int listener = load(SECCOMP_FILTER_FLAG_WAIT_KILLABLE_RECV);
  return listener < 0 && errno == EINVAL ? load(0) : listener;
}

}  // namespace camsim
