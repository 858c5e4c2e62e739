// Files that exist only for the programs under `camsim exec`.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <vector>

#include "sim/host/trapped_call.hpp"

namespace camsim {

/// One opening of a device. A handler answers the call now or later, or throws a CallFailure.
class OpenDevice {
 public:
  virtual ~OpenDevice() = default;
  virtual void ioctl(const TrappedCall& call) = 0;
  virtual void read(const TrappedCall& call) = 0;
  virtual void write(const TrappedCall& call) = 0;
};

struct VirtualDevice {
  int major;
  int minor;
  int ioctl_type;
  std::function<std::shared_ptr<OpenDevice>()> open;
};

/// Both by absolute path.
struct VirtualFiles {
  std::map<std::string, VirtualDevice> devices;
  std::map<std::string, std::string> texts;
};

}  // namespace camsim
