// The board's end of a frame grabber: its state, and the frames that the faults let through.
#pragma once

#include "sim/host/link/board_link.hpp"
#include "sim/simulation/video_tap.hpp"

namespace camsim {

GrabberState grabber_of(Board& board);

class FrameFeed {
 public:
  using Sink = std::function<void(const imaging::Picture&, bool damaged)>;

  FrameFeed(Simulation& simulation, Sink sink) : simulation_(simulation), sink_(std::move(sink)) {}

  void want(VideoInterest interest);
  bool awaited() const { return interest_ >= VideoInterest::changes; }
  /// Empty if the state is as it was when last told.
  std::optional<GrabberState> take_change();
  /// Pictures are made lazily, so this is when to ask the board for the next.
  Time next_look() const;

 private:
  void take(const imaging::Picture& picture);

  Simulation& simulation_;
  Sink sink_;
  VideoInterest interest_ = VideoInterest::none;
  std::optional<GrabberState> told_;
  std::optional<VideoTap> tap_;
  Time frame_due_{};
};

}  // namespace camsim
