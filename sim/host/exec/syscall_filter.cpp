#include "sim/host/exec/syscall_filter.hpp"

#include <fcntl.h>
#include <linux/seccomp.h>
#include <seccomp.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>

#include <algorithm>
#include <memory>

#include "sim/base/descriptor.hpp"
#include "sim/base/error.hpp"

#ifndef SECCOMP_FILTER_FLAG_WAIT_KILLABLE_RECV
#define SECCOMP_FILTER_FLAG_WAIT_KILLABLE_RECV (1UL << 5)
#endif

namespace camsim {

std::array<unsigned, 4> modem_requests() { return {TIOCMGET, TIOCMSET, TIOCMBIS, TIOCMBIC}; }

std::vector<int> reserved_descriptors() {
  rlimit files{};
  getrlimit(RLIMIT_NOFILE, &files);
  // Below 1024, for select(). The second range serves a command that lowers its own limit.
  const int top = static_cast<int>(std::min<rlim_t>(files.rlim_cur, 1024));
  std::vector<int> reserved;
  for (int fd = top - std::min(top / 4, 32); fd < top; ++fd) reserved.push_back(fd);
  for (int fd = 240; fd < 248 && top > 512; ++fd) reserved.push_back(fd);
  return reserved;
}

SyscallFilter::SyscallFilter(const std::set<int>& ioctl_types) {
  const std::unique_ptr<void, void (*)(void*)> filter(seccomp_init(SCMP_ACT_ALLOW),
                                                      seccomp_release);
  seccomp_attr_set(filter.get(), SCMP_FLTATR_ACT_BADARCH, SCMP_ACT_ALLOW);
  seccomp_api_set(5);  // Whether the kernel can notify shows when the filter is installed.
  const auto trap = [&](int call, std::vector<scmp_arg_cmp> conditions = {}) {
    errno = -seccomp_rule_add_array(filter.get(), SCMP_ACT_NOTIFY, call, conditions.size(),
                                    conditions.data());
    if (errno != 0 && call >= 0) fail_errno("cannot build the seccomp filter");
  };

  for (const int call :
       {SCMP_SYS(open), SCMP_SYS(openat), SCMP_SYS(openat2), SCMP_SYS(stat), SCMP_SYS(lstat),
        SCMP_SYS(access), SCMP_SYS(faccessat), SCMP_SYS(faccessat2), SCMP_SYS(getxattr),
        SCMP_SYS(lgetxattr), SCMP_SYS(readlink), SCMP_SYS(readlinkat), SCMP_SYS(getdents64)}) {
    trap(call);
  }
  trap(SCMP_SYS(newfstatat), {{3, SCMP_CMP_MASKED_EQ, AT_EMPTY_PATH, 0}});
  trap(SCMP_SYS(statx), {{2, SCMP_CMP_MASKED_EQ, AT_EMPTY_PATH, 0}});
  for (const int type : ioctl_types) {
    trap(SCMP_SYS(ioctl), {{1, SCMP_CMP_MASKED_EQ, 0xFF00, static_cast<scmp_datum_t>(type) << 8}});
  }
  for (const unsigned request : modem_requests()) {
    trap(SCMP_SYS(ioctl), {{1, SCMP_CMP_MASKED_EQ, UINT32_MAX, request}});
  }
  for (const int fd : reserved_descriptors()) {
    for (const int call : {SCMP_SYS(read), SCMP_SYS(write)}) {
      trap(call, {{0, SCMP_CMP_MASKED_EQ, UINT32_MAX, static_cast<scmp_datum_t>(fd)}});
    }
  }

  // libseccomp 2.5 cannot set the flag that `install` needs, so it only compiles the program.
  const Descriptor compiled(memfd_create("filter", MFD_CLOEXEC));
  errno = -seccomp_export_bpf(filter.get(), compiled.get());
  if (errno != 0) fail_errno("cannot build the seccomp filter");
  const off_t size = lseek(compiled.get(), 0, SEEK_CUR);
  program_.resize(size / sizeof(sock_filter));
  if (pread(compiled.get(), program_.data(), size, 0) != size) fail_errno("cannot read the filter");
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
