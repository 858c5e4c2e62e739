// Devices that exist only for the programs under `camsim exec`.
#pragma once

#include <sys/stat.h>

#include <functional>
#include <map>
#include <memory>
#include <vector>

#include "sim/host/exec/file_tree.hpp"
#include "sim/host/exec/trapped_call.hpp"
#include "sim/host/os/descriptor.hpp"

namespace camsim {

class Interruptions;
class NodeSocket;
class Openings;

/// How a program comes to see our files.
enum class View { private_mounts, trapped };

/// One opening of a device. A handler answers the call now or later, or throws a CallFailure.
class OpenDevice {
 public:
  struct Transfer {
    bool reading;
    std::uint64_t address;
    std::uint64_t size;
  };
  /// Gets the number of bytes that were moved, or a negated errno.
  using Transferred = std::function<void(std::int64_t result)>;

  virtual ~OpenDevice() = default;
  virtual void ioctl(const TrappedCall& call) = 0;
  /// Moves one buffer of a read or write, and tells `done`, which answers the call.
  virtual void transfer(const TrappedCall& /*call*/, const Transfer& /*buffer*/,
                        const Transferred& /*done*/) {
    throw CallFailure{EINVAL};
  }
  /// Returns the socket behind the program's descriptor. Only a device that can be polled and
  /// mapped has one.
  virtual NodeSocket* socket() { return nullptr; }
  virtual void map(const TrappedCall& /*call*/) { throw CallFailure{ENODEV}; }
};

/// A character device with an inode of its own, which anybody can make: a pseudo-terminal.
class StandIn {
 public:
  StandIn();

  const std::string& path() const { return path_; }
  const struct stat& status() const { return status_; }

 private:
  Descriptor master_;
  std::string path_;
  struct stat status_ {};
};

struct VirtualDevice {
  /// A bus has reads and writes, which only a reserved descriptor brings to us, so its opening must
  /// be trapped. A `stream` has them without positions, and a `mappable` one has a NodeSocket. A
  /// program opens a `control` by itself.
  enum class Kind { bus, stream, mappable, control };

  struct Plug {
    bool in = true;
    std::function<void()> on_change;
  };

  Kind kind;
  dev_t linux_number;
  int ioctl_type;
  /// Makes an opening; for a `control`, one for each ioctl. `first` says that no other opening
  /// exists.
  std::function<std::shared_ptr<OpenDevice>(Openings&, bool first)> open;
  /// Adds the device's files in sysfs.
  std::function<void(FileTree&, dev_t number)> describe;
  std::shared_ptr<const StandIn> stand_in = std::make_shared<StandIn>();
  std::shared_ptr<Plug> plug = std::make_shared<Plug>();
};

/// What a serial port has and a pseudo-terminal lacks. The kernel does the rest.
class TerminalDriver {
 public:
  virtual ~TerminalDriver() = default;

  /// Returns the ioctl requests that this driver answers.
  virtual std::vector<unsigned> requests() const = 0;
  /// Returns the pseudo-terminal's path, or nothing while the port is unplugged.
  virtual std::string path() const = 0;
  virtual bool is_terminal(const struct stat& status) const = 0;
  virtual void ioctl(const TrappedCall& call, Interruptions& interruptions) = 0;
  /// Adds its names under /dev, and its entries in sysfs.
  virtual void describe(FileTree& tree) const = 0;

  /// Called when the port has been unplugged, or plugged in.
  std::function<void()> on_change;
};

struct VirtualFiles {
  std::map<std::string, VirtualDevice> devices;  ///< By path.
  std::vector<std::shared_ptr<TerminalDriver>> terminals;

  /// The environment variables that name these files.
  std::map<std::string, std::string> variables;
  /// Whether `exec` must refuse to run the command where these files cannot be shown.
  bool required = false;

  bool empty() const { return devices.empty() && terminals.empty(); }
  FileTree tree(View view) const;
};

}  // namespace camsim
