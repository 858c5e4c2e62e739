#include "sim/host/os/linux_files.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include "sim/base/error.hpp"

namespace camsim {

LinuxOutputFile::LinuxOutputFile(const Path& path) : name_(path), file_(standard_stream_at(path)) {
  if (file_) return;
  struct stat old {};
  const bool exists = stat(path.c_str(), &old) == 0;
  if (path == "-") {
    file_ = Descriptor(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0));
  } else if (exists && !S_ISREG(old.st_mode)) {
    file_ = Descriptor(open(path.c_str(), O_WRONLY | O_CLOEXEC));
  } else if (!exists || access(path.c_str(), W_OK) == 0) {
    std::error_code ignored;
    target_ = exists ? std::filesystem::canonical(path, ignored) : std::filesystem::absolute(path);
    // A file without a name leaves nothing behind if the process is killed.
    file_ = Descriptor(open(target_.parent_path().c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666));
    if (!file_ && (errno == EOPNOTSUPP || errno == EISDIR)) {
      temporary_ =
          target_.parent_path() / fmt::format(".camsim-{}-{}", getpid(), static_cast<void*>(this));
      file_ = Descriptor(open(temporary_.c_str(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666));
    }
    if (file_ && exists) fchmod(file_.get(), old.st_mode & 0777);
  }
  if (!file_) fail_errno("cannot write {}", path.string());
}

LinuxOutputFile::~LinuxOutputFile() {
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void LinuxOutputFile::write(std::string_view bytes) {
  if (!write_fully(file_.get(), bytes)) fail_errno("cannot write {}", name_.string());
}

Descriptor LinuxOutputFile::commit_and_keep_open() {
  if (target_.empty()) return std::move(file_);
  if (temporary_.empty()) {
    temporary_ = target_.parent_path() / fmt::format(".camsim-{}", getpid());
    unlink(temporary_.c_str());
    const std::string self = fmt::format("/proc/self/fd/{}", file_.get());
    if (linkat(AT_FDCWD, self.c_str(), AT_FDCWD, temporary_.c_str(), AT_SYMLINK_FOLLOW) != 0) {
      fail_errno("cannot write {}", name_.string());
    }
  }
  if (rename(temporary_.c_str(), target_.c_str()) != 0) {
    fail_errno("cannot write {}", name_.string());
  }
  temporary_.clear();
  return std::move(file_);
}

LinuxLockedFile::LinuxLockedFile(Path path, std::string_view contents)
    : path_(std::move(path)), locked_(open(path_.c_str(), O_RDWR | O_CLOEXEC)) {
  if (!locked_ && errno == ENOENT) return;
  struct stat opened {};
  struct stat named {};
  if (!locked_ || fstat(locked_.get(), &opened) != 0)
    fail_errno("cannot keep {} in {}", contents, path_.string());
  if (!S_ISREG(opened.st_mode)) fail("cannot keep {} in {}: not a file", contents, path_.string());
  // Each save puts a new file in place, so a lock on one that has lost its name proves nothing.
  if (flock(locked_.get(), LOCK_EX | LOCK_NB) != 0 || stat(path_.c_str(), &named) != 0 ||
      named.st_ino != opened.st_ino) {
    fail("{} is in use by another camsim", path_.string());
  }
  existed_ = true;
}

void LinuxLockedFile::replace(std::string_view bytes) {
  LinuxOutputFile file(path_);
  file.write(bytes);
  if (fsync(file.fd()) != 0) fail_errno("cannot write {}", path_.string());
  flock(file.fd(), LOCK_EX | LOCK_NB);
  locked_ = file.commit_and_keep_open();
}

}  // namespace camsim
