// Shows our files where namespaces are forbidden, by answering every call that names a path.
#pragma once

#include <sys/stat.h>

#include <map>
#include <vector>

#include "sim/host/exec/file_tree.hpp"
#include "sim/host/exec/trapped_call.hpp"

namespace camsim {

bool names_path(const TrappedCall& call);

/// A call that does.
struct PathCall {
  explicit PathCall(const TrappedCall& trapped);

  const TrappedCall& call;
  int path_argument;
  bool opens;
  int open_flags = 0;
  bool follows_link;

  int folder() const;
  std::uint64_t after_path(int n) const { return call.argument(path_argument + n); }
};

/// As fstat, newfstatat and statx, or stat and lstat, want it.
void answer_stat(const TrappedCall& call, const struct stat& status);

class TrappedView {
 public:
  explicit TrappedView(const FileTree& tree) : tree_(tree) {}

  /// Where that path leads, if our files have a say in it. Otherwise empty.
  std::string resolve(const PathCall& named) const;
  /// Anything but the opening of a device.
  void answer(const PathCall& named, const std::string& path);
  /// A getdents64, or an fstat of what `answer` has opened. Returns false if it is the kernel's.
  bool list(const TrappedCall& call);
  bool describe_descriptor(const TrappedCall& call) const;

  struct stat status_of(const std::string& path) const;

 private:
  struct Scan {
    std::string folder;
    std::size_t next = 0;
  };

  std::string place_of(const TrappedCall& call, int fd) const;
  void open_place(const PathCall& named, const std::string& path);
  std::string token_name(const std::string& path);

  const FileTree& tree_;
  std::vector<std::string> opened_;  // Folders and links, by their number in a token's name.
  std::map<std::pair<int, int>, Scan> scans_;  // By process and descriptor.
};

}  // namespace camsim
