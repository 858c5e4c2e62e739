#include "sim/host/system/diagnosis.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <linux/capability.h>
#include <sched.h>

#include <cstdlib>
#include <cstring>
#include <fstream>

#include "sim/host/system/process_memory.hpp"
#include "sim/host/system/processes.hpp"

namespace camsim {
namespace {

/// -1 if this kernel has no such setting.
long sysctl_value(const std::string& path) {
  long value = 0;
  return std::ifstream("/proc/sys/" + path) >> value ? value : -1;
}

std::uint64_t status_number(int pid, std::string_view key) {
  return proc_number(proc_file(pid, "status"), key);
}

bool is_inside_exec() {
  // Only a trapped command gets this variable, but the command may have cleared it since.
  if (std::getenv("CAMSIM_GPIOCHIP") != nullptr) return true;
  for (int child = getpid(), parent = getppid(); parent > 0;
       child = std::exchange(parent, static_cast<int>(status_number(parent, "PPid")))) {
    if (program_name(parent) == program_name(getpid()) &&
        status_number(parent, "Seccomp_filters") < status_number(child, "Seccomp_filters")) {
      return true;
    }
  }
  return false;
}

/// The kernel itself rejects these flags before it asks for any right.
bool is_unshare_filtered() { return unshare(-1) != 0 && errno != EINVAL; }

bool apparmor_restricts_namespaces() {
  return sysctl_value("kernel/apparmor_restrict_unprivileged_userns") == 1 && geteuid() != 0;
}

constexpr const char* apparmor_restriction =
    "AppArmor restricts user namespaces, as it does on Ubuntu since 24.04; give camsim an AppArmor "
    "profile with the rule 'userns,', or set the sysctl "
    "kernel.apparmor_restrict_unprivileged_userns to 0";

constexpr const char* docker_mount_options =
    "in Docker, add --cap-add SYS_ADMIN --security-opt apparmor=unconfined";

/// The kernel asks for the real, effective and saved IDs to be ours.
bool has_other_ids(int thread) {
  const std::string status = proc_file(thread, "status");
  const auto differ = [&](const char* key, unsigned id) {
    return status.find(fmt::format("\n{0}:\t{1}\t{1}\t{1}\t", key, id)) == status.npos;
  };
  return differ("Uid", getuid()) || differ("Gid", getgid());
}

/// Yama does not guard this link, so it tells Yama's refusals from the others.
bool hides_its_program(int thread) {
  return link_target(fmt::format("/proc/{}/exe", thread)).empty() && errno == EACCES;
}

/// Root owns the files in /proc of a process that is not dumpable.
bool is_undumpable(int thread) {
  struct stat status {};
  return stat(fmt::format("/proc/{}/status", thread).c_str(), &status) == 0 && status.st_uid == 0;
}

std::string tracers_only(const std::string& tracer) {
  return fmt::format(
      "this kernel lets only a program's tracer change its clock functions, and {} is the tracer; "
      "start the program first and attach to it afterwards (gdb -p PID), or boot with "
      "proc_mem.force_override=always",
      tracer);
}

}  // namespace

std::string why_no_proc() {
  if (link_target("/proc/self") == std::to_string(getpid())) return "";
  return "/proc is not mounted, or belongs to another PID namespace; mount it with 'mount -t proc "
         "proc /proc'";
}

std::string why_no_terminal(int error) {
  const char* remedy = "";
  if (error == ENODEV || error == ENOENT) remedy = "; run 'mount -t devpts devpts /dev/pts'";
  if (error == ENOSPC) remedy = "; raise the sysctl kernel.pty.max";
  return fmt::format("cannot open a pseudo-terminal: {}{}", std::strerror(error), remedy);
}

std::string why_no_listener(int error) {
  if (error == EBUSY && is_inside_exec())
    return "one 'camsim exec' cannot run inside another; give the outer one --and for more boards";
  if (error == EBUSY) {
    return "Linux allows a process one seccomp listener, and another program holds it, as WSL 2 "
           "does with mirrored networking; there, set networkingMode=nat in .wslconfig and run "
           "'wsl --shutdown'. Elsewhere, run camsim outside the sandbox or container that holds it";
  }
  if (error == EINVAL)
    return "this kernel's seccomp user notification is missing or too old; use Linux 5.9 or later";
  return fmt::format(
      "a sandbox forbids seccomp filters, or the kernel has none ({}); allow the seccomp system "
      "call, in Docker with --security-opt seccomp=unconfined",
      std::strerror(error));
}

std::string why_no_namespace(int error) {
  if (error == ENOSPC) {
    return "the limit on namespaces is 0, or has been reached; raise the sysctls "
           "user.max_user_namespaces and user.max_mnt_namespaces";
  }
  // ENOSYS stands for a filter that kills the caller, which we must not provoke.
  if (error == ENOSYS || is_unshare_filtered()) {
    return fmt::format("a seccomp filter forbids namespaces, as Docker's does by default; {}",
                       docker_mount_options);
  }
  if (geteuid() == 0 && !has_capability(getpid(), CAP_SYS_ADMIN)) {
    return fmt::format(
        "camsim runs as root, but without CAP_SYS_ADMIN; run it as another user or, {}",
        docker_mount_options);
  }
  if (sysctl_value("kernel/unprivileged_userns_clone") == 0 && geteuid() != 0) {
    return "only root may make user namespaces; set the sysctl kernel.unprivileged_userns_clone "
           "to 1";
  }
  if (apparmor_restricts_namespaces()) return apparmor_restriction;
  if (proc_file(getpid(), "uid_map").empty() && access("/proc/self/uid_map", F_OK) == 0)
    return "this user namespace maps no user; give unshare --map-current-user";
  if (error == EINVAL) return "this kernel has no user namespaces; run camsim as root";
  return fmt::format(
      "Linux refuses a namespace ({}), as it does in a chroot or by a security module's rule; run "
      "camsim outside the chroot, or as root",
      std::strerror(error));
}

std::string why_no_mounts(int error) {
  if (std::string cause = why_no_proc(); !cause.empty()) return cause;
  if (error == EINVAL) {
    return "the root folder is not a mount point, as in a chroot; bind it onto itself with 'mount "
           "--rbind' before the chroot";
  }
  if (apparmor_restricts_namespaces()) return apparmor_restriction;
  return fmt::format("a sandbox or a security module forbids mounts ({}); {}", std::strerror(error),
                     docker_mount_options);
}

std::string why_closed(int thread) {
  if (std::string cause = why_no_proc(); !cause.empty()) return cause;
  const long yama = sysctl_value("kernel/yama/ptrace_scope");
  if (yama == 3) {
    return "Yama lets no process reach another's memory (kernel.yama.ptrace_scope is 3); set that "
           "sysctl to 1 in /etc/sysctl.d, and reboot";
  }
  const bool may_trace_all = has_capability(getpid(), CAP_SYS_PTRACE);
  if (!may_trace_all && hides_its_program(thread)) {
    const std::string name = program_name(thread);
    if (has_other_ids(thread)) {
      return fmt::format(
          "'{}' has changed its user or group, and camsim lacks CAP_SYS_PTRACE to reach its "
          "memory; start camsim as that user or, in Docker, add --cap-add SYS_PTRACE",
          name);
    }
    if (is_undumpable(thread)) {
      return fmt::format(
          "'{}' is not dumpable, so its memory is closed to camsim; make its file readable and, if "
          "it clears PR_SET_DUMPABLE, use the private view or run camsim with CAP_SYS_PTRACE",
          name);
    }
  } else if (!may_trace_all && yama == 2) {
    return "Yama lets only administrators reach a program's memory (kernel.yama.ptrace_scope is "
           "2); use the private view, or set that sysctl to 1";
  }
  return "a sandbox or a security module keeps camsim from the program's memory; allow camsim to "
         "trace its children: in Docker, add --cap-add SYS_PTRACE, and under SELinux turn "
         "deny_ptrace off";
}

std::string why_no_descriptors(int error) {
  return fmt::format(
      "a sandbox forbids pidfd_getfd or pidfd_open ({}), by which camsim reaches the program's "
      "open files; allow those calls: in Docker, add --cap-add SYS_PTRACE",
      std::strerror(error));
}

std::string why_no_forced_write(int thread, int error) {
  if (is_memory_closed(thread)) return why_closed(thread);
  if (const auto tracer = static_cast<int>(status_number(thread, "TracerPid")); tracer != 0)
    return tracers_only(fmt::format("'{}'", program_name(tracer)));
  return fmt::format(
      "this kernel lets only a program's tracer change its clock functions, and ptrace is "
      "forbidden ({}); allow ptrace, in Docker with --cap-add SYS_PTRACE, or boot with "
      "proc_mem.force_override=always",
      std::strerror(error));
}

std::string why_no_forced_write_under_debugger() { return tracers_only("the debugger"); }

}  // namespace camsim
