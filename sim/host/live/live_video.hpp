// A running board's video, to a file or a pipe. A reader that is slow misses whole frames, and one
// that has gone is forgotten: neither ever holds the board up.
#pragma once

#include <optional>

#include "sim/host/live/service.hpp"
#include "sim/host/os/event_loop.hpp"
#include "sim/host/os/linux_files.hpp"
#include "sim/media/video_encoder.hpp"
#include "sim/taps/video_tap.hpp"

namespace camsim {

class LiveVideo : public Service {
 public:
  /// A `path` of "-" is standard output.
  LiveVideo(Simulation& simulation, EventLoop& loop, Path path);

  void start() override { connect(); }
  void update() override;
  /// A reader in virtual time gets its turn after every frame.
  Time next_stop() override { return tap_ ? now() + 20ms : never; }
  /// Gives a reader a moment to take the rest of the frame that it has begun.
  void finish() override;

 private:
  void connect();
  void take(const imaging::Picture& picture);
  void send();

  EventLoop& loop_;
  Path path_;
  media::VideoEncoder encoder_;
  bool is_fifo_;
  std::optional<LinuxOutputFile> file_;  // Unless it is a named pipe, whose readers come and go.
  Descriptor out_;
  bool may_block_ = true;
  std::optional<EventLoop::Watch> watch_;
  std::string pending_;
  std::size_t sent_ = 0;
  off_t whole_size_ = 0;
  bool warned_ = false;
  std::optional<VideoTap> tap_;
};

}  // namespace camsim
