#include "sim/host/control/unix_socket.hpp"

#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>

#include "sim/base/error.hpp"

namespace camsim {
namespace {

sockaddr_un address_of(const Path& path) {
  sockaddr_un address{.sun_family = AF_UNIX};
  if (path.native().size() >= sizeof address.sun_path) {
    fail("{} is too long for a socket: the limit is {} bytes", path.string(),
         sizeof address.sun_path - 1);
  }
  path.native().copy(address.sun_path, sizeof address.sun_path);
  return address;
}

bool is_own_socket(const Path& path) {
  struct stat status {};
  return lstat(path.c_str(), &status) == 0 && S_ISSOCK(status.st_mode) &&
         status.st_uid == geteuid();
}

Path socket_folder() {
  constexpr std::size_t longest = 80;
  for (const char* variable : {"XDG_RUNTIME_DIR", "TMPDIR"}) {
    const char* folder = std::getenv(variable);
    if (folder != nullptr && std::strlen(folder) < longest && access(folder, W_OK) == 0)
      return folder;
  }
  return "/tmp";
}

Path default_socket(int board) {
  return socket_folder() / (board == 1 ? fmt::format("camsim-{}.sock", getpid())
                                       : fmt::format("camsim-{}-{}.sock", getpid(), board));
}

}  // namespace

Descriptor connect_to(const Path& path) {
  const sockaddr_un address = address_of(path);
  Descriptor link(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
  if (connect(link.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) {
    return Descriptor();
  }
  return link;
}

ListeningSocket::ListeningSocket(const Path& path, int board)
    : path_(absolute(path.empty() ? default_socket(board) : path)),
      socket_(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0)) {
  // A camsim that was killed leaves a socket on which nobody listens.
  if (is_own_socket(path_) && !connect_to(path_) && errno == ECONNREFUSED) unlink(path_.c_str());
  const sockaddr_un address = address_of(path_);
  const mode_t usual = umask(0177);
  const int bound = bind(fd(), reinterpret_cast<const sockaddr*>(&address), sizeof address);
  umask(usual);
  if (bound == 0 && listen(fd(), SOMAXCONN) == 0) return;
  const char* cause = std::strerror(errno);
  fail("cannot listen on {}: {}{}", path_.string(), cause,
       path.empty() ? "; set TMPDIR to a folder that you may write to" : "");
}

ListeningSocket::~ListeningSocket() { unlink(path_.c_str()); }

std::vector<Path> running_sockets() {
  std::vector<Path> found;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(socket_folder(), error)) {
    const std::string name = entry.path().filename();
    if (name.starts_with("camsim-") && name.ends_with(".sock") && is_own_socket(entry) &&
        connect_to(entry)) {
      found.push_back(entry);
    }
  }
  return found;
}

}  // namespace camsim
