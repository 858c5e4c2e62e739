#include "sim/host/live/live_video.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>

#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/log.hpp"

namespace camsim {

LiveVideo::LiveVideo(Simulation& simulation, EventLoop& loop, Path path)
    : loop_(loop),
      path_(std::move(path)),
      encoder_(media::VideoEncoder::for_file(path_)),
      is_fifo_(path_ != "-" && is_fifo(path_)) {
  if (encoder_.is_still()) fail("--video takes a video format; 'camsim ctl snap' writes a PNG");
  if (path_ == "-" && isatty(STDOUT_FILENO) != 0)
    fail("--video - needs a pipe, as in '| ffplay -'");
  if (!is_fifo_) file_.emplace(path_);
  tap_.emplace(simulation, encoder_.form(),
               [this](const imaging::Picture& picture) { take(picture); });
}

void LiveVideo::connect() {
  // A recording is there to be watched as it grows, so it takes its name at once.
  out_ = is_fifo_ ? Descriptor(open(path_.c_str(), O_WRONLY | O_NONBLOCK | O_CLOEXEC))
                  : file_->commit_and_keep_open();
  struct stat status {};
  if (!out_ || fstat(out_.get(), &status) != 0) return;
  whole_size_ = status.st_size;  // Standard output may be appended to a file.
  encoder_.start_again();
  may_block_ = S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode);
  if (!may_block_) return;
  // Opened afresh, a pipe's flags are ours alone, and not also those of standard error.
  const std::string self = fmt::format("/proc/self/fd/{}", out_.get());
  if (Descriptor own(open(self.c_str(), O_WRONLY | O_NONBLOCK | O_CLOEXEC)); own)
    out_ = std::move(own);
  fcntl(out_.get(), F_SETFL, O_NONBLOCK);
  fcntl(out_.get(), F_SETPIPE_SZ, 1 << 20);
  watch_.emplace(loop_, out_.get(), EventLoop::Condition::writable, [this] { send(); });
}

void LiveVideo::take(const imaging::Picture& picture) {
  constexpr std::size_t most_pending = 2 << 20;
  if (!out_ && is_fifo_) connect();
  if (!out_ || picture.y.values.empty()) return;
  if (may_block_ && pending_.size() - sent_ > most_pending) {
    if (!std::exchange(warned_, true))
      log_warning("the video's reader is slow, and is missing frames");
    return encoder_.forgive_gap();
  }
  pending_.erase(0, std::exchange(sent_, 0));
  encoder_.encode(picture, pending_);
}

void LiveVideo::update() {
  send();
  if (!out_ && !is_fifo_) tap_.reset();
}

void LiveVideo::send() {
  while (out_ && sent_ < pending_.size()) {
    const ssize_t count = write(out_.get(), &pending_[sent_], pending_.size() - sent_);
    if (count >= 0) {
      sent_ += count;
    } else if (errno == EAGAIN) {
      break;
    } else if (errno == EPIPE || errno == ECONNRESET) {
      log_info("the video's reader has gone; the board runs on");
      watch_.reset();
      out_.close();
      sent_ = pending_.size();
    } else if (errno != EINTR) {
      const std::string cause = std::strerror(errno);
      std::ignore = ftruncate(out_.get(), whole_size_);
      fail("cannot write {}: {}", path_.string(), cause);
    }
  }
  if (watch_) watch_->enable(sent_ < pending_.size());
  if (out_ && !may_block_ && sent_ > 0) {
    whole_size_ = lseek(out_.get(), 0, SEEK_CUR);
    pending_.clear();
    sent_ = 0;
  }
}

void LiveVideo::finish() {
  tap_.reset();
  send();
  pollfd room{out_.get(), POLLOUT, 0};
  for (int n = 0; n < 100 && sent_ < pending_.size() && poll(&room, 1, 300) > 0; ++n) send();
}

}  // namespace camsim
