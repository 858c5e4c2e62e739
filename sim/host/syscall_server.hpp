// Answers the trapped calls that concern our virtual files, and gives the rest back to the kernel.
#pragma once

#include <map>
#include <memory>
#include <set>

#include "sim/host/event_loop.hpp"
#include "sim/host/virtual_node.hpp"

namespace camsim {

class SyscallServer {
 public:
  SyscallServer(EventLoop& loop, Descriptor listener, VirtualFiles files);

 private:
  struct Opening {
    std::shared_ptr<OpenDevice> device;
    int access_mode;
  };

  void receive();
  void handle(const TrappedCall& call);
  void handle_descriptor_call(const TrappedCall& call);
  std::string our_path(const TrappedCall& call, int path_argument) const;
  void open_device(const TrappedCall& call, const VirtualDevice& device, int flags);
  void answer_stat(const TrappedCall& call, const std::string& path, int path_argument) const;
  void forget_closed();

  std::shared_ptr<const Descriptor> listener_;
  VirtualFiles files_;
  std::set<std::string, std::less<>> file_names_;
  std::vector<int> reserved_;
  std::map<ino_t, Opening> openings_;
  std::size_t sweep_at_ = 1024;
  EventLoop::Watch watch_;
};

}  // namespace camsim
