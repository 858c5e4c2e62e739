// A descriptor that both polls and maps as a driver says. No ordinary file does both, so the
// program holds a socket, and for the length of an mmap a file of memory stands in for that.
#pragma once

#include <sys/stat.h>

#include <chrono>

#include "sim/host/exec/trapped_call.hpp"
#include "sim/host/os/descriptor.hpp"

namespace camsim {

class NodeSocket {
 public:
  /// Throws a CallFailure if no socket can be made.
  NodeSocket();

  /// Gives the program's end to the caller of an `open` with these flags, and returns its number
  /// there.
  int give(const TrappedCall& call, int flags);
  /// Returns our copy of the program's end.
  int descriptor() const { return theirs_.get(); }
  /// Returns whether the program has left O_NONBLOCK off.
  bool blocks() const;

  /// Sets whether the program's end polls as POLLIN and POLLPRI. A socket cannot have the second
  /// without the first.
  void show(bool readable, bool urgent);
  void hang_up();

  /// Lets an mmap go on, with `memory` for its file.
  void map(const TrappedCall& call, int memory);
  /// Puts the socket back in the place of that file. Call it at every later call on the descriptor
  /// `fd`, which has this `status`.
  void take_place(const TrappedCall& call, int fd, const struct stat& status);

  /// Whether that process's descriptor is this socket or its stand-in.
  bool is_behind(int pid, int fd, const struct stat& status) const;
  /// Returns whether any process still has the socket open. Our own copy keeps the kernel from
  /// telling us.
  bool is_held();

 private:
  bool find_holder();

  Descriptor ours_;
  Descriptor theirs_;
  struct stat status_ {};
  bool readable_ = false;
  bool urgent_ = false;

  struct {
    int pid = 0;
    int fd = -1;
  } holder_;

  struct stat memory_ {};
  int mapping_thread_ = 0;
  std::chrono::steady_clock::time_point mapping_began_;
};

}  // namespace camsim
