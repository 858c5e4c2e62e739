#include "sim/host/exec/device_loan.hpp"

#include <fcntl.h>
#include <linux/capability.h>

#include <tuple>

#include "sim/host/system/processes.hpp"

namespace camsim {
namespace {

void set_owner(const Descriptor& file, uid_t user) {
  std::ignore = fchownat(file.get(), "", user, static_cast<gid_t>(-1), AT_EMPTY_PATH);
}

/// In a user namespace of its own, the thread would mean another user by the same number.
bool may_change_user(int thread) {
  return has_capability(thread, CAP_SETUID) &&
         proc_file(thread, "uid_map") == proc_file(getpid(), "uid_map");
}

}  // namespace

std::vector<Trap> DeviceLoan::traps() {
  if (geteuid() != 0) return {};
  return {{SCMP_SYS(setuid), {argument_is_not_null(0)}},
          {SCMP_SYS(setfsuid), {argument_is_not_null(0)}},
          {SCMP_SYS(setreuid), {argument_is_not_null(1)}},
          {SCMP_SYS(setresuid), {argument_is_not_null(1)}}};
}

DeviceLoan::~DeviceLoan() {
  for (const auto& [path, lent] : lent_) set_owner(lent.file, lent.owner);
}

bool DeviceLoan::follow(const TrappedCall& call) {
  const bool has_several = call.is_one_of({SCMP_SYS(setreuid), SCMP_SYS(setresuid)});
  if (!has_several && !call.is_one_of({SCMP_SYS(setuid), SCMP_SYS(setfsuid)})) return false;
  const auto effective = static_cast<uid_t>(call.argument(has_several ? 1 : 0));
  if (effective != 0 && effective != static_cast<uid_t>(-1) && may_change_user(call.pid())) {
    user_ = effective;
    renew();
  }
  return true;
}

void DeviceLoan::renew() {
  if (!user_) return;
  for (const auto& [path, device] : files_.devices) {
    const StandIn& stand_in = *device.stand_in;
    lend(stand_in.path(), [&](auto& status) { return is_same_file(status, stand_in.status()); });
  }
  for (const auto& terminal : files_.terminals)
    lend(terminal->path(), [&](auto& status) { return terminal->is_terminal(status); });
}

void DeviceLoan::lend(const std::string& path,
                      const std::function<bool(const struct stat&)>& is_ours) {
  Descriptor file(open(path.c_str(), O_PATH | O_CLOEXEC));
  struct stat status {};
  if (fstat(file.get(), &status) != 0 || !is_ours(status)) return;
  set_owner(file, *user_);
  lent_.try_emplace(path, Lent{Descriptor(), status.st_uid}).first->second.file = std::move(file);
}

}  // namespace camsim
