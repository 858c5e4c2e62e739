#include "sim/base/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <zlib.h>

#include <algorithm>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace camsim {
namespace {

void append_utf8(unsigned code, std::string& out) {
  const int tail = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  out += static_cast<char>(tail == 0 ? code : 0xFF80U >> tail | code >> 6 * tail);
  for (int n = tail - 1; n >= 0; --n) out += static_cast<char>(0x80 | (code >> 6 * n & 0x3F));
}

}  // namespace

std::string extension_of(const Path& path) {
  const std::string extension = path.extension().string();
  return lower_case(extension.empty() ? extension : extension.substr(1));
}

bool write_fully(int fd, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(fd, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) bytes.remove_prefix(count);
  }
  return true;
}

InputFile::InputFile(const Path& path, Content content)
    : path_(path),
      file_(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC)),
      encoding_(content == Content::binary ? Encoding::bytes : Encoding::undecided) {
  struct stat status {};
  if (!file_ || fstat(file_.get(), &status) != 0) fail_errno("cannot read {}", path.string());
  size_ = status.st_size;
  if (content != Content::text_or_gzip) return;
  // zlib hands on a file that is not packed as it is.
  unpacker_.reset(gzdopen(fcntl(file_.get(), F_DUPFD_CLOEXEC, 0), "rb"), gzclose_r);
  if (!unpacker_) fail_errno("cannot read {}", path.string());
}

std::size_t InputFile::read_some(char* into, std::size_t room) {
  const ssize_t count = unpacker_ ? gzread(unpacker_.get(), into, static_cast<unsigned>(room))
                                  : ::read(file_.get(), into, room);
  int cause = count < 0 ? Z_ERRNO : Z_OK;
  if (unpacker_ && count <= 0) gzerror(unpacker_.get(), &cause);
  if (cause == Z_ERRNO) fail_errno("cannot read {}", path_.string());
  if (cause != Z_OK) fail("the gzip file is {}", cause == Z_BUF_ERROR ? "truncated" : "damaged");
  consumed_ += count;
  if (unpacker_ && consumed_ > most_unpacked(0) && gzdirect(unpacker_.get()) == 0) {
    // A pipe does not tell how much of it has been read, so it counts as a large file.
    const std::uint64_t most = most_unpacked(size_ > 0 ? size_ : std::size_t{1} << 28);
    if (consumed_ > most) fail("the file unpacks to more than the limit of {} bytes", most);
  }
  return count;
}

bool InputFile::read(std::string& out, std::size_t wanted) {
  std::string raw;
  std::string& into = encoding_ == Encoding::bytes ? out : raw;
  const std::size_t start = into.size();
  into.resize(start + wanted + (encoding_ == Encoding::bytes ? 0 : wanted % 2));
  std::size_t filled = start;
  while (filled < into.size()) {
    const std::size_t count = read_some(&into[filled], into.size() - filled);
    if (count == 0) break;
    filled += count;
  }
  into.resize(filled);
  if (&into == &raw) {
    if (encoding_ == Encoding::undecided) decide_encoding(raw);
    encoding_ == Encoding::bytes ? void(out += raw) : decode_utf16(raw, out);
  }
  return filled > start;
}

void InputFile::decide_encoding(std::string& start) {
  const bool two = start.size() >= 2;
  if (start.starts_with("\xFF\xFE") || (two && start[0] != 0 && start[1] == 0)) {
    encoding_ = Encoding::utf16_little;
  } else if (start.starts_with("\xFE\xFF") || (two && start[0] == 0 && start[1] != 0)) {
    encoding_ = Encoding::utf16_big;
  } else {
    encoding_ = Encoding::bytes;
    if (start.starts_with("\xEF\xBB\xBF")) start.erase(0, 3);
  }
}

void InputFile::decode_utf16(std::string_view bytes, std::string& out) {
  const std::size_t high = encoding_ == Encoding::utf16_big ? 0 : 1;
  for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
    const unsigned unit = static_cast<unsigned char>(bytes[at + high]) << 8 |
                          static_cast<unsigned char>(bytes[at + 1 - high]);
    if ((unit & 0xFC00) == 0xD800) {
      high_surrogate_ = unit & 0x3FF;
    } else if ((unit & 0xFC00) == 0xDC00) {
      append_utf8(0x10000 + (high_surrogate_ << 10 | (unit & 0x3FF)), out);
    } else if (unit != 0xFEFF) {
      append_utf8(unit, out);
    }
  }
}

std::string InputFile::read_all(std::size_t limit) {
  std::string all;
  while (read(all, 1 << 16)) {
    if (all.size() > limit) fail("{} is larger than the limit of {} bytes", path_.string(), limit);
  }
  return all;
}

double InputFile::progress() const {
  if (size_ == 0) return 0;
  const auto done = static_cast<double>(unpacker_ ? gzoffset(unpacker_.get()) : consumed_);
  return std::clamp(done / static_cast<double>(size_), 0.0, 1.0);
}

bool is_link_to(const Path& path, int fd) {
  struct stat named {};
  struct stat opened {};
  return stat(path.c_str(), &named) == 0 && is_symlink(path) && fstat(fd, &opened) == 0 &&
         named.st_dev == opened.st_dev && named.st_ino == opened.st_ino;
}

Descriptor standard_stream_at(const Path& path) {
  for (const int fd : {STDOUT_FILENO, STDERR_FILENO}) {
    if (is_link_to(path, fd) && is_regular_file(path))
      return Descriptor(fcntl(fd, F_DUPFD_CLOEXEC, 0));
  }
  return Descriptor();
}

AtomicFile::AtomicFile(const Path& path) : name_(path), file_(standard_stream_at(path)) {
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

AtomicFile::~AtomicFile() {
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void AtomicFile::write(std::string_view bytes) {
  if (!write_fully(file_.get(), bytes)) fail_errno("cannot write {}", name_.string());
}

Descriptor AtomicFile::commit() {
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

void write_file(const Path& path, std::string_view bytes) {
  AtomicFile file(path);
  file.write(bytes);
  file.commit();
}

TemporaryFolder::TemporaryFolder() {
  std::error_code error;
  const Path base = std::filesystem::temp_directory_path(error);
  if (error) fail("cannot use the temporary folder that TMPDIR names: {}", error.message());
  std::string name = base / "camsim-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) fail_errno("cannot create {}", name);
  path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

}  // namespace camsim
