// The descriptors of virtual devices that programs hold.
#pragma once

#include <map>
#include <memory>
#include <vector>

#include "sim/host/exec/virtual_node.hpp"

namespace camsim {

class Openings {
 public:
  struct Opening {
    std::shared_ptr<OpenDevice> device;
    int access_mode;
  };

  Openings();

  /// Gives the caller a descriptor, and returns its number. The call is still to be answered.
  int add(const TrappedCall& call, std::shared_ptr<OpenDevice> device, int flags);
  /// Null if that socket is none of ours.
  const Opening* find(ino_t socket) const;
  /// `close` is not trapped, so a device learns of it only here, by being destroyed.
  void forget_closed();

 private:
  std::vector<int> reserved_;
  std::map<ino_t, Opening> openings_;
  std::size_t sweep_at_ = 1024;
};

}  // namespace camsim
