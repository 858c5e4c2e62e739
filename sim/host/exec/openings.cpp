#include "sim/host/exec/openings.hpp"

#include <fcntl.h>
#include <sys/socket.h>
#include <sys/stat.h>

#include <fstream>
#include <set>

#include "sim/base/text.hpp"
#include "sim/host/exec/syscall_filter.hpp"

namespace camsim {

Openings::Openings() : reserved_(reserved_descriptors()) {}

// The program gets an unconnected socket. Its inode tells openings apart across dup and fork, and
// a read or write that escapes the filter fails, where a file would give EOF or swallow the bytes.
int Openings::add(const TrappedCall& call, std::shared_ptr<OpenDevice> device, int flags) {
  if (openings_.size() >= sweep_at_) forget_closed();
  const Descriptor token(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
  struct stat status {};
  if (fstat(token.get(), &status) != 0) throw CallFailure{ENFILE};
  openings_[status.st_ino] = {std::move(device), flags & O_ACCMODE};

  const bool close_on_exec = (flags & O_CLOEXEC) != 0;
  for (const int fd : reserved_) {
    const bool taken = lstat(call.descriptor_path(fd).c_str(), &status) == 0;
    if (!taken && call.give(token.get(), fd, close_on_exec) >= 0) return fd;
  }
  return call.give_any(token.get(), close_on_exec);
}

const Openings::Opening* Openings::find(ino_t socket) const {
  const auto found = openings_.find(socket);
  return found == openings_.end() ? nullptr : &found->second;
}

void Openings::forget_closed() {
  constexpr std::size_t inode_column = 6;
  std::ifstream sockets("/proc/net/unix");
  if (!sockets) return;
  std::set<std::string> alive;
  for (std::string line; std::getline(sockets, line);) {
    const std::vector<std::string> columns = split(line, " ");
    if (columns.size() > inode_column) alive.insert(columns[inode_column]);
  }
  std::erase_if(openings_,
                [&](const auto& entry) { return !alive.contains(std::to_string(entry.first)); });
  sweep_at_ = openings_.size() + 1024;
}

}  // namespace camsim
