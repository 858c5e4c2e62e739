// One whole frame of a running board, pins and picture, as a logic analyser takes a single shot.
// Times within it count from the frame's start.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "sim/boards/drive/ccd_state.hpp"
#include "sim/taps/video_tap.hpp"

namespace camsim::lab {

struct Span {
  Time from;
  Time to;
};

class FrameCapture {
 public:
  struct Options {
    bool pixel_clocks = false;
    /// If there are any, the frame is the first in which one of these pins changes.
    PinMask trigger_pins = 0;
  };

  /// Begins to wait for the next frame.
  FrameCapture(Simulation& simulation, const Options& options);
  FrameCapture(const FrameCapture&) = delete;
  ~FrameCapture() { stop(); }

  /// Returns whether the whole frame has been caught, which the functions below need. Call it
  /// between runs of the kernel.
  bool complete();

  std::string_view board_name() const { return board_.basename(); }
  const imaging::Picture& picture() const { return *picture_; }
  const Raster& raster() const { return raster_; }
  Time start() const { return picture_->start; }
  Time length() const { return length_; }
  PinMask pins() const { return pins_; }
  bool has_pixel_clocks() const { return pixel_clocks_; }
  std::optional<Time> trigger() const;

  /// All the samples, in the board's time. They begin before the frame does, but may lack pixel
  /// clocks there.
  std::span<const Sample> samples() const { return on_pins_.samples; }
  /// The sample that holds at the start of `span`, and those that follow up to its end.
  std::span<const Sample> between(Span span) const;

  /// The lines in which the picture's first two rows are read, and how many a field's rows take.
  struct PictureLines {
    std::array<int, 2> first;
    int count;
  };
  PictureLines picture_lines() const;
  /// The times in which a CCD's photodiodes gather what is then read out.
  std::vector<Span> exposures() const;
  /// The exposure of each row of a sensor with a rolling shutter.
  Time row_exposure() const { return row_exposure_; }

  const std::optional<CcdState>& sensor() const { return sensor_; }
  /// The samples of the pulses that the CCD got, in the board's time.
  std::span<const Sample> drive() const {
    return inner_pulses() != nullptr ? inner_.samples : samples();
  }
  bool drive_has_pixel_clocks() const { return pixel_clocks_ && inner_pulses() == nullptr; }

 private:
  struct Store : SampleSink {
    void take(std::span<const Sample> more) override;
    void seek_trigger(std::size_t first);
    /// Drops older samples, but keeps the one that holds at `time`.
    void forget_before(Time time);

    std::vector<Sample> samples;
    /// Until `detail_from`, only the changes of these pins are kept.
    PinMask slow_pins = 0;
    Time detail_from{};
    PinMask trigger_pins = 0;
    Time triggered_at = never;
    Time wanted_until = never;
  };

  EdgePlayer* inner_pulses() const { return sensor_ ? sensor_->inner_pulses : nullptr; }
  void take_picture(const imaging::Picture& picture);
  bool has_its_picture() const;
  void stop();

  Board& board_;
  Raster raster_;
  Time length_ = raster_.lines(raster_.lines_per_frame);
  std::optional<CcdState> sensor_;
  bool pixel_clocks_;
  PinMask pins_ = 0;
  Store on_pins_;
  Store inner_;
  FaultyWiring wiring_;
  Time row_exposure_{};
  std::optional<imaging::Picture> picture_;
  std::optional<VideoTap> tap_;
};

}  // namespace camsim::lab
