// Files that exist only for the programs under `camsim exec`.
#pragma once

#include <sys/types.h>

#include <functional>
#include <map>
#include <memory>
#include <set>
#include <vector>

#include "sim/host/exec/trapped_call.hpp"

namespace camsim {

class Openings;

/// One opening of a device. A handler answers the call now or later, or throws a CallFailure.
class OpenDevice {
 public:
  virtual ~OpenDevice() = default;
  virtual void ioctl(const TrappedCall& call) = 0;
  virtual void read(const TrappedCall& /*call*/) { throw CallFailure{EINVAL}; }
  virtual void write(const TrappedCall& /*call*/) { throw CallFailure{EINVAL}; }
};

struct VirtualDevice {
  int major;
  int minor;
  int ioctl_type;
  std::function<std::shared_ptr<OpenDevice>(Openings&)> open;
};

/// What a serial port has and a pseudo-terminal lacks. The kernel does the rest.
class TerminalDriver {
 public:
  virtual ~TerminalDriver() = default;
  virtual void before_opening(std::function<void()> then) = 0;
  virtual void modem_ioctl(const TrappedCall& call) = 0;
};

struct VirtualTerminal {
  std::string device;
  dev_t file_system;
  dev_t number;
  std::shared_ptr<TerminalDriver> driver;
  /// The kernel does not know the terminal by this name.
  bool is_alias = false;
};

/// All by absolute path.
struct VirtualFiles {
  std::map<std::string, VirtualDevice> devices;
  std::map<std::string, VirtualTerminal> terminals;
  std::map<std::string, std::string> texts;
  /// These can be read, and the folders on their way looked at, but neither can be opened.
  std::map<std::string, std::string> links;
  std::set<std::string> folders;

  /// The environment variables that name them.
  std::map<std::string, std::string> variables;
  /// The command cannot do without them.
  bool required = false;

  bool empty() const { return devices.empty() && terminals.empty(); }
};

}  // namespace camsim
