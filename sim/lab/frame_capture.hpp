// One whole frame of a running board, pins and picture, as a logic analyser takes a single shot.
// Times within it count from the frame's start.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "sim/boards/cxd1261/cxd1261_board.hpp"
#include "sim/simulation/video_tap.hpp"

namespace camsim::lab {

struct Span {
  Time from;
  Time to;
};

class FrameCapture : private SampleSink {
 public:
  /// Begins to wait for the next frame.
  FrameCapture(Simulation& simulation, bool with_pixel_clocks);
  FrameCapture(const FrameCapture&) = delete;
  ~FrameCapture() override { stop(); }

  /// Call outside the kernel. Once this is true, the rest may be used.
  bool complete();

  const imaging::Picture& picture() const { return *picture_; }
  const Raster& raster() const { return raster_; }
  Time length() const { return raster_.lines(raster_.lines_per_frame); }
  PinMask pins() const { return pins_; }

  /// In the board's time. They begin before the frame does.
  std::span<const Sample> samples() const { return samples_; }
  /// The one that holds at `from`, and those up to `to`.
  std::span<const Sample> between(Span span) const;

  /// The lines in which the picture's first two rows are read.
  std::array<int, 2> first_lines() const;
  /// While the photodiodes gather what is then read out.
  std::vector<Span> exposures() const;
  /// Only a board with a bare CCD has this.
  const std::optional<Cxd1261Board::Sensor>& sensor() const { return sensor_; }

 private:
  void take(std::span<const Sample> samples) override;
  void stop();
  std::optional<int> bit_of(std::string_view pin) const;

  Board& board_;
  Raster raster_;
  PinMask pins_ = 0;
  std::optional<Cxd1261Board::Sensor> sensor_;
  FaultyWiring wiring_;
  std::vector<Sample> samples_;
  std::optional<imaging::Picture> picture_;
  std::optional<VideoTap> tap_;
};

}  // namespace camsim::lab
