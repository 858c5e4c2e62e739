#include "sim/wave/readers/fst_reader.hpp"

#include <fcntl.h>
#include <fstapi.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include <csignal>
#include <memory>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/signals.hpp"
#include "sim/wave/readers/vcd_reader.hpp"

namespace camsim::wave {
namespace {

/// A child process that turns the file into VCD. The library pushes its values where we want to
/// pull, and it exits or crashes on a damaged file.
class FstDecoder {
 public:
  explicit FstDecoder(const Path& file) {
    int ends[2] = {-1, -1};
    if (pipe2(ends, O_CLOEXEC) != 0 || (pid_ = fork()) < 0) fail_errno("cannot start a process");
    if (pid_ == 0) {
      close(ends[0]);
      _exit(decode(file, fdopen(ends[1], "w")) ? 0 : 1);
    }
    close(ends[1]);
    output_ = Descriptor(ends[0]);
  }
  FstDecoder(const FstDecoder&) = delete;
  ~FstDecoder() {
    if (pid_ > 0) kill(pid_, SIGKILL);
    succeeded();
  }

  Path output() const { return fmt::format("/proc/self/fd/{}", output_.get()); }

  bool succeeded() {
    if (pid_ > 0) waitpid(std::exchange(pid_, -1), &status_, 0);
    return status_ == 0;
  }

 private:
  static bool decode(const Path& file, FILE* out) {
    restore_signals();
    dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
    const rlimit no_core{0, 0};
    setrlimit(RLIMIT_CORE, &no_core);
    void* fst = fstReaderOpen(file.c_str());
    if (fst == nullptr || fstReaderProcessHier(fst, out) == 0) return false;
    fstReaderSetFacProcessMaskAll(fst);
    fstReaderIterBlocks(fst, nullptr, nullptr, out);
    fmt::print(out, "#{}\n", fstReaderGetEndTime(fst));
    fstReaderClose(fst);
    return std::fclose(out) == 0;
  }

  int pid_ = -1;
  int status_ = 0;
  Descriptor output_;
};

[[noreturn]] void fail_damaged(const Path& path) {
  fail("{}: the FST file is truncated or damaged", path.string());
}

class FstReader : public VcdReader {
 public:
  FstReader(const Path& path, std::unique_ptr<FstDecoder> decoder)
      : VcdReader(decoder->output()), decoder_(std::move(decoder)) {
    rename(path);
  }

  bool read(std::vector<Change>& changes) override {
    try {
      if (VcdReader::read(changes)) return true;
      if (decoder_->succeeded()) return false;
    } catch (const InputError&) {
      throw_if_stopped();
    }
    fail_damaged(path());
  }

 private:
  std::unique_ptr<FstDecoder> decoder_;
};

}  // namespace

std::unique_ptr<Reader> open_fst(const Path& path) {
  const InputFile readable(path, InputFile::Content::binary);
  auto decoder = std::make_unique<FstDecoder>(path);
  try {
    return std::make_unique<FstReader>(path, std::move(decoder));
  } catch (const InputError&) {
    fail_damaged(path);
  }
}

}  // namespace camsim::wave
