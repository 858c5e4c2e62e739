#pragma once

#include <vector>

#include "sim/base/files.hpp"
#include "sim/host/os/descriptor.hpp"

namespace camsim {

/// Connects to a Unix socket. Returns an invalid descriptor, with errno set, if nobody listens
/// there.
Descriptor connect_to(const Path& path);

/// A listening socket that only its owner can reach, and that leaves nothing behind.
class ListeningSocket {
 public:
  /// An empty path chooses one where `running_sockets` looks. `board`, from 1, tells the sockets of
  /// one process apart.
  ListeningSocket(const Path& path, int board);
  ListeningSocket(const ListeningSocket&) = delete;
  ~ListeningSocket();

  const Path& path() const { return path_; }
  int fd() const { return socket_.get(); }

 private:
  Path path_;
  Descriptor socket_;
};

/// The control sockets of this user's running boards.
std::vector<Path> running_sockets();

}  // namespace camsim
