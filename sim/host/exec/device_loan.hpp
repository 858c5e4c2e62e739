// The pseudo-terminals behind our devices belong to whoever runs camsim. When that is root, and the
// program changes to another user, they become that user's until the program has ended.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "sim/host/exec/syscall_filter.hpp"
#include "sim/host/exec/virtual_node.hpp"

namespace camsim {

class DeviceLoan {
 public:
  /// Returns traps for the calls that change the effective user; none unless we are root.
  static std::vector<Trap> traps();

  explicit DeviceLoan(const VirtualFiles& files) : files_(files) {}
  DeviceLoan(const DeviceLoan&) = delete;
  ~DeviceLoan();

  /// Lends the devices to the user that `call` changes to. Returns whether the call is one of
  /// `traps`; the caller must still leave it to the kernel.
  bool follow(const TrappedCall& call);
  /// Lends the devices again, as a serial port that is plugged back in has a new terminal.
  void renew();

 private:
  struct Lent {
    Descriptor file;  // Its name may have passed to somebody else's terminal by the end.
    uid_t owner;
  };

  void lend(const std::string& path, const std::function<bool(const struct stat&)>& is_ours);

  const VirtualFiles& files_;
  std::optional<uid_t> user_;
  std::map<std::string, Lent> lent_;
};

}  // namespace camsim
