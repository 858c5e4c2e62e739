#include "sim/host/exec/folder_listings.hpp"

#include <dirent.h>
#include <fmt/core.h>

#include <fstream>

#include "sim/base/files.hpp"

namespace camsim {

void FolderListings::add(const std::string& path) {
  const std::string name = Path(path).filename();
  dirent64 entry{.d_ino = 1, .d_type = DT_UNKNOWN};
  if (access(path.c_str(), F_OK) == 0 || name.size() >= sizeof entry.d_name) return;
  name.copy(entry.d_name, name.size());
  entry.d_reclen = (offsetof(dirent64, d_name) + name.size() + 8) / 8 * 8;
  entries_[Path(path).parent_path()].append(reinterpret_cast<const char*>(&entry), entry.d_reclen);
}

bool FolderListings::answer(const TrappedCall& call) {
  const int fd = static_cast<int>(call.argument(0));
  std::error_code error;
  const auto found = entries_.find(std::filesystem::read_symlink(call.descriptor_path(fd), error));
  if (found == entries_.end() || found->second.size() > call.argument(2)) return false;

  // Our answer leaves the position at 0, so the second call from there is the kernel's.
  std::ifstream details(fmt::format("/proc/{}/fdinfo/{}", call.pid(), fd));
  std::string key;
  std::string position;
  details >> key >> position;
  if (served_.erase({call.pid(), fd}) > 0 || position != "0") return false;
  call.copy_out(call.argument(1), found->second.data(), found->second.size());
  served_.emplace(call.pid(), fd);
  call.succeed(std::ssize(found->second));
  return true;
}

}  // namespace camsim
