#pragma once

#include <vector>

#include "sim/base/files.hpp"
#include "sim/host/os/descriptor.hpp"

namespace camsim {

/// An invalid descriptor, with errno set, if nobody listens there.
Descriptor connect_to(const Path& path);

/// A listening socket that only its owner can reach, and that leaves nothing behind.
class ListeningSocket {
 public:
  /// An empty path chooses one where `running_sockets` looks.
  explicit ListeningSocket(const Path& path);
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
