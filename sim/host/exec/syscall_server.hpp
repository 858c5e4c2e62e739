// Answers the trapped calls that concern our virtual files, and gives the rest back to the kernel.
#pragma once

#include <chrono>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>

#include "sim/base/event_loop.hpp"
#include "sim/host/exec/folder_listings.hpp"
#include "sim/host/exec/openings.hpp"

namespace camsim {

class SyscallServer {
 public:
  SyscallServer(EventLoop& loop, Descriptor listener, VirtualFiles files);

  /// Every process under the filter has ended.
  bool deserted() const;

 private:
  struct Status {
    mode_t mode;
    dev_t device = 0;
  };
  using Handler = std::function<void(const TrappedCall&)>;

  void receive();
  std::optional<TrappedCall> next_call(std::chrono::microseconds patience);
  /// These return nothing for a call that does not concern us.
  Handler handler_for(const TrappedCall& call);
  Handler descriptor_handler(const TrappedCall& call);
  Handler path_handler(const TrappedCall& call);
  std::string resolve(const TrappedCall& call, int path_argument) const;

  void know(const std::string& path, Status status);
  void open_file(const TrappedCall& call, const std::string& path, int flags);
  void describe(const TrappedCall& call, const std::string& path, int path_argument) const;

  EventLoop& loop_;
  std::shared_ptr<const Descriptor> listener_;
  VirtualFiles files_;
  std::map<std::string, Status> statuses_;
  std::set<std::string, std::less<>> file_names_;
  Openings openings_;
  FolderListings listings_;
  EventLoop::Watch watch_;
};

}  // namespace camsim
