#include "sim/host/exec/private_view.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <sched.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <climits>
#include <memory>
#include <set>

#include "sim/base/error.hpp"
#include "sim/base/files.hpp"
#include "sim/host/os/descriptor.hpp"
#include "sim/host/system/diagnosis.hpp"
#include "sim/host/system/processes.hpp"

namespace camsim {
namespace {

using FileKind = FileTree::File::Kind;

bool put_text(const std::string& path, std::string_view text, int flags = 0) {
  const Descriptor file(open(path.c_str(), O_WRONLY | O_CLOEXEC | flags, 0444));
  return file && write_fully(file.get(), text) && (flags == 0 || fchmod(file.get(), 0444) == 0);
}

bool map_to_themselves(uid_t user, gid_t group) {
  return put_text("/proc/self/setgroups", "deny") &&
         put_text("/proc/self/uid_map", fmt::format("{0} {0} 1", user)) &&
         put_text("/proc/self/gid_map", fmt::format("{0} {0} 1", group));
}

/// A listing gives the type of what lies under a mount. Anybody may make device 0:0 (Linux 5.8).
bool make_mount_point(int folder, const char* name, mode_t mode, dev_t number = 0) {
  if (S_ISDIR(mode)) return mkdirat(folder, name, 0755) == 0;
  return mknodat(folder, name, mode & S_IFMT, S_ISBLK(mode) ? number : 0) == 0 ||
         mknodat(folder, name, S_IFREG, 0) == 0;
}

bool bind_over(const std::string& source, const std::string& path) {
  return mount(source.c_str(), path.c_str(), nullptr, MS_BIND | MS_REC, nullptr) == 0;
}

/// Opening ptmx looks for pts beside it in the same mount, so it cannot be bound on its own.
bool restore_ptmx(const Descriptor& real_dev) {
  return mkdir("/dev/.machine", 0755) == 0 &&
         move_mount(real_dev.get(), "", AT_FDCWD, "/dev/.machine", MOVE_MOUNT_F_EMPTY_PATH) == 0 &&
         symlink(".machine/ptmx", "/dev/ptmx") == 0;
}

/// Gives `cover` a file of the `real` folder. The paths are those by which `mount` finds the two.
bool restore_file(const dirent& file, int real, int cover, const std::string& source,
                  const std::string& path) {
  const char* name = file.d_name;
  if (file.d_type == DT_LNK || file.d_type == DT_UNKNOWN) {
    std::array<char, PATH_MAX> target;
    const ssize_t length = readlinkat(real, name, target.data(), target.size());
    if (length >= 0) return symlinkat(std::string(target.data(), length).c_str(), cover, name) == 0;
  }
  struct stat status {};
  status.st_mode = S_IFDIR;
  if (file.d_type != DT_DIR && fstatat(real, name, &status, AT_SYMLINK_NOFOLLOW) != 0) return true;
  return make_mount_point(cover, name, status.st_mode, status.st_rdev) && bind_over(source, path);
}

/// Lays a tmpfs over a real folder, with all that was in it and that we do not hide.
bool make_room_in(const std::string& folder, const FileTree& tree) {
  const Descriptor real(open(folder.c_str(), O_PATH | O_DIRECTORY | O_CLOEXEC));
  const Descriptor real_dev(folder == "/dev" ? open_tree(real.get(), "",
                                                         OPEN_TREE_CLONE | OPEN_TREE_CLOEXEC |
                                                             AT_RECURSIVE | AT_EMPTY_PATH)
                                             : -1);
  if (!real || mount("camsim", folder.c_str(), "tmpfs", MS_NOSUID, "mode=755") != 0) return false;
  const std::string through_proc = fmt::format("/proc/self/fd/{}/", real.get());
  const std::unique_ptr<DIR, int (*)(DIR*)> listing(opendir(through_proc.c_str()), closedir);
  const Descriptor cover(open(folder.c_str(), O_PATH | O_DIRECTORY | O_CLOEXEC));
  if (!listing || !cover) return false;
  // The way through /proc is slow for hundreds of mounts, so we go there if we could come back.
  const Descriptor start(open(".", O_PATH | O_DIRECTORY | O_CLOEXEC));
  const bool has_moved = start && fchdir(start.get()) == 0 && fchdir(real.get()) == 0;
  const std::string way = has_moved ? "" : through_proc;
  while (const dirent* file = (errno = 0, readdir(listing.get()))) {
    const std::string_view name = file->d_name;
    const std::string source = way + file->d_name, path = folder + '/' + file->d_name;
    if (name == "." || name == ".." || tree.find(path) != nullptr) continue;
    const bool restored = path == "/dev/ptmx" && link_target(source).empty()
                              ? restore_ptmx(real_dev)
                              : restore_file(*file, real.get(), cover.get(), source, path);
    if (!restored && errno != ENOENT) return false;
  }
  return errno == 0 && (!has_moved || fchdir(start.get()) == 0);
}

/// The program may have taken a name while a device was unplugged, or kept its folder in use.
bool create_entry(const std::string& path, const FileTree::File& entry) {
  if (entry.kind != FileKind::folder) std::remove(path.c_str());
  switch (entry.kind) {
    case FileKind::folder:
      return mkdir(path.c_str(), 0755) == 0 ? chmod(path.c_str(), 0755) == 0 : errno == EEXIST;
    case FileKind::text:
      return put_text(path, entry.content, O_CREAT);
    case FileKind::link:
      return symlink(entry.content.c_str(), path.c_str()) == 0;
    default:
      return make_mount_point(AT_FDCWD, path.c_str(), S_IFCHR) && bind_over(entry.content, path);
  }
}

bool change_entries(const FileTree& from, const FileTree& to) {
  const auto is_in = [](const FileTree& tree, const auto& item) {
    const FileTree::File* entry = tree.find(item.first);
    return entry != nullptr && *entry == item.second;
  };
  std::for_each(from.entries().rbegin(), from.entries().rend(), [&](const auto& item) {
    if (!item.second.present || is_in(to, item)) return;
    if (item.second.kind == FileKind::device) umount2(item.first.c_str(), MNT_DETACH);
    std::remove(item.first.c_str());
  });
  return std::ranges::all_of(to.entries(), [&](const auto& item) {
    return !item.second.present || is_in(from, item) || create_entry(item.first, item.second);
  });
}

}  // namespace

std::optional<PrivateView::Step> PrivateView::enter(const FileTree& tree) {
  std::set<std::string> real_folders;
  for (const auto& [path, entry] : tree.entries()) {
    if (tree.find(parent_of(path)) == nullptr) real_folders.insert(parent_of(path));
  }
  const std::string start = link_target("/proc/self/cwd");
  const uid_t user = geteuid();
  const gid_t group = getegid();
  // Root needs no user namespace, and in one would lose its rights over other users' files.
  if (unshare(user == 0 ? CLONE_NEWNS : CLONE_NEWUSER | CLONE_NEWNS) != 0) return Step::unshare;
  if ((user != 0 && !map_to_themselves(user, group)) ||
      mount(nullptr, "/", nullptr, MS_REC | MS_SLAVE, nullptr) != 0) {
    return Step::mount;
  }
  if (!std::ranges::all_of(real_folders, [&](auto& path) { return make_room_in(path, tree); }) ||
      !change_entries({}, tree) ||
      ((start.starts_with("/dev") || start.starts_with("/sys")) && chdir(start.c_str()) != 0)) {
    return Step::populate;
  }
  return std::nullopt;
}

std::string PrivateView::explain(Step failed, int error) {
  if (failed == Step::unshare) return why_no_namespace(error);
  if (failed == Step::mount || error == EPERM || error == EACCES || !why_no_proc().empty())
    return why_no_mounts(error);
  return fmt::format("camsim cannot lay its files over /dev and /sys ({}); mount both as usual",
                     std::strerror(error));
}

PrivateView::PrivateView(int pid, FileTree tree) : shown_(std::move(tree)) {
  const auto hold = [pid](const char* name) {
    Descriptor held(open(fmt::format("/proc/{}/{}", pid, name).c_str(), O_RDONLY | O_CLOEXEC));
    if (!held) fail_errno("cannot reach the command's view of /dev");
    return held;
  };
  if (geteuid() != 0) users_ = hold("ns/user");
  mounts_ = hold("ns/mnt");
  root_ = hold("root");
}

std::string PrivateView::root() const { return fmt::format("/proc/self/fd/{}", root_.get()); }

bool PrivateView::join() const {
  return (!users_ || setns(users_.get(), CLONE_NEWUSER) == 0) &&
         setns(mounts_.get(), CLONE_NEWNS) == 0 && fchdir(root_.get()) == 0 && chroot(".") == 0;
}

void PrivateView::show(const FileTree& tree) {
  // Only a process inside can mount, and none can come out again.
  const int helper = fork();
  if (helper == 0) _exit(join() && change_entries(shown_, tree) ? 0 : errno);
  int status = 0;
  if (helper > 0 && TEMP_FAILURE_RETRY(waitpid(helper, &status, 0)) == helper)
    errno = WIFEXITED(status) ? WEXITSTATUS(status) : EINTR;
  if (errno != 0) fail_errno("cannot change the command's view of /dev");
  shown_ = tree;
}

}  // namespace camsim
