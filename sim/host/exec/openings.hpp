// The descriptors of virtual devices that programs hold. `close` is not trapped, so a device learns
// of it by being destroyed.
#pragma once

#include <list>
#include <map>
#include <memory>
#include <optional>

#include "sim/host/exec/event_pipe.hpp"
#include "sim/host/exec/virtual_node.hpp"
#include "sim/host/os/event_loop.hpp"

namespace camsim {

class Openings {
 public:
  struct Opening {
    std::shared_ptr<OpenDevice> device;
    /// An open node has its path here; an open queue of events has `events` instead.
    std::string node = {};
    std::shared_ptr<EventPipe> events = {};
    int access_mode = 0;
  };

  Openings(EventLoop& loop, Interruptions& interruptions);

  Interruptions& interruptions() { return interruptions_; }

  /// These give the caller a descriptor, and return its number. The call is still to be answered.
  int open_bus(const TrappedCall& call, const std::string& path, const VirtualDevice& device,
               int flags);
  int open_events(const TrappedCall& call, std::shared_ptr<OpenDevice> device,
                  std::shared_ptr<EventPipe> events);
  /// Puts a queue in the place of the descriptor on which the call is made.
  void replace(const TrappedCall& call, std::shared_ptr<OpenDevice> device,
               std::shared_ptr<EventPipe> events);

  /// Returns what the caller's descriptor `fd`, which has this `status`, is open on; null if it is
  /// none of ours.
  const Opening* find(const TrappedCall& call, int fd, const struct stat& status) const;
  /// Destroys the devices of closed event queues now, for a caller that cannot wait until the loop
  /// notices them.
  void forget_closed_events();
  /// Destroys the devices whose sockets no process holds. `in_use` is known to be open, and is
  /// skipped.
  void forget_closed_sockets(const OpenDevice* in_use = nullptr);

 private:
  // Programs get a sealed, empty file, which polls and locks as such a device does, and fails any
  // read or write that escapes the filter. Its position tells openings apart across dup and fork.
  struct Bus {
    Descriptor file;
    struct stat status {};
    std::map<std::uint64_t, Opening> openings;
    std::size_t sweep_at = 1024;
    std::vector<std::uint64_t> missed;  ///< Positions that the last sweep found nobody holding.
  };
  struct Queue {
    Opening opening;
    std::unique_ptr<EventLoop::Watch> closing;
  };

  int open_socket(const TrappedCall& call, const std::string& path, const VirtualDevice& device,
                  int flags);
  Bus& bus_for(const std::string& path);
  static void forget_closed(Bus& bus);
  void keep(std::shared_ptr<OpenDevice> device, std::shared_ptr<EventPipe> events);

  EventLoop& loop_;
  Interruptions& interruptions_;
  std::map<std::string, Bus> buses_;
  std::map<ino_t, Queue> queues_;
  std::list<Opening> sockets_;
  EventLoop::Ticker socket_sweep_;
  std::uint64_t last_position_ = 0;
};

}  // namespace camsim
