#include "sim/wave/readers/fst_reader.hpp"

#include <fcntl.h>
#include <fstapi.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>

#include <csignal>
#include <cstdlib>
#include <memory>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/signals.hpp"
#include "sim/wave/readers/vcd_reader.hpp"

namespace camsim::wave {
namespace {

void lower_limit(int resource, std::uint64_t most) {
  rlimit limit{};
  getrlimit(resource, &limit);
  limit.rlim_cur = std::min<rlim_t>(limit.rlim_cur, most);
  setrlimit(resource, &limit);
}

/// The process ends after that much more CPU time.
void allow_seconds(std::uint64_t seconds) {
  std::signal(SIGPROF, SIG_DFL);
  const itimerval timer{{}, {static_cast<time_t>(seconds), 0}};
  setitimer(ITIMER_PROF, &timer, nullptr);
}

/// A child process that turns the file into VCD. The library pushes its values where we want to
/// pull, and on a damaged file it may exit, crash, loop, or believe any size that it reads.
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
  static bool decode(const Path& file, FILE* out) noexcept {
    constexpr std::uint64_t most_memory = 4ULL << 30;
    restore_signals();
    // The library's exit must not tidy up what belongs to the parent.
    std::atexit([] { _exit(1); });
    dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
    std::error_code unknown;
    const std::uint64_t size = is_regular_file(file, unknown) ? file_size(file, unknown) : 0;
    std::string pages_in_use;
    InputFile("/proc/self/statm", InputFile::Content::binary).read(pages_in_use, 32);
    lower_limit(RLIMIT_AS, std::stoull(pages_in_use) * getpagesize() + most_memory);
    lower_limit(RLIMIT_FSIZE, InputFile::most_unpacked(size));
    lower_limit(RLIMIT_CORE, 0);

    allow_seconds(2 + (size >> 18));
    void* fst = fstReaderOpen(file.c_str());
    if (fst == nullptr || fstReaderProcessHier(fst, out) == 0) return false;
    allow_seconds(5 + (size >> 11));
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

class FstReader : public VcdReader {
 public:
  FstReader(const Path& path, std::unique_ptr<FstDecoder> decoder)
      : VcdReader(path, decoder->output()), decoder_(std::move(decoder)) {
    rounds_reals_ = true;
  }

  bool read(std::vector<Change>& changes) override {
    try {
      if (VcdReader::read(changes)) return true;
      if (decoder_->succeeded()) return false;
    } catch (const InputError&) {
      throw_if_stopped();
    }
    fail_damaged_fst(path());
  }

  bool may_lack_values(int wire) const override { return is_real(wire); }

 private:
  std::unique_ptr<FstDecoder> decoder_;
};

}  // namespace

void fail_damaged_fst(const Path& path) {
  fail("{}: the FST file is truncated or damaged, or unpacks to more than the limit",
       path.string());
}

std::unique_ptr<Reader> open_fst(const Path& path) {
  const InputFile readable(path, InputFile::Content::binary);
  if (extension_of(path) == "gz") fail("{}: FST is packed already; gunzip it", path.string());
  return std::make_unique<FstReader>(path, std::make_unique<FstDecoder>(path));
}

}  // namespace camsim::wave
