// Any CCD that a `SensorType` describes, with its sampler and converter. Every packet goes where
// the pins take it, and wrong pulses give a wrong picture and a report.
//
// Not modelled: the pins' voltages and slopes, the converter's pipeline, traps, and a black clamp.
#pragma once

#include "models/imaging/charge/frame_builder.hpp"

namespace camsim::imaging {

class CcdSensor {
 public:
  /// If set, this gets each frame that the samples make.
  std::function<void(SensorFrame)> on_frame;

  /// A sensor with no charge in it. `type` and `world` must outlive it. In all levels, a pin's bit
  /// is its place in the type's `pins`.
  CcdSensor(const SensorType& type, World& world, Sample power_on);
  CcdSensor(const CcdSensor&) = delete;

  /// Takes the pins' new levels. All calls with a time must come in its order.
  void follow(Time at, PinMask levels);
  /// Whether `follow` may hand over a frame as it takes these levels.
  bool may_end_frame(PinMask levels) const { return ((levels_ ^ levels) & area_.pins()) != 0; }
  /// Call it before anything in the world changes. It also hands over a frame that is whole, and
  /// whose pulses have stopped.
  void catch_up(Time at);
  /// Call it after the world has changed, and before any time passes.
  void follow_world();
  /// The pulses have ended: hands over what there is of the frame in progress.
  void flush();

  /// The photosites and the vertical registers.
  ImageArea& area() { return area_; }
  /// The horizontal register and all behind it.
  LineReader& reader() { return reader_; }
  /// The voltage of an output, with its noise. Asking changes nothing.
  double volts(int output, Time at) const;
  /// The length of the last exposure, or nothing before the first.
  std::optional<Time> exposure() const;
  /// Says where the charge's way has ended since the last frame.
  std::string why_no_frame() const { return watch_.why_black(reader_.line(), 0); }
  /// Accounts for all electrons. It adds up the whole sensor, so it is slow.
  ChargeLedger ledger() const;

 private:
  void take_row(std::span<const int> packets, const Provenance& from);
  void publish(SensorFrame frame, int exposure);
  bool is_black(const SensorFrame& frame) const;

  const SensorType& type_;
  World& world_;
  Chance chance_;
  DriveWatch watch_;
  ImageArea area_;
  LineReader reader_;
  FrameBuilder frames_;
  Time now_;
  PinMask levels_;
  PinMask levels_before_ = 0;
  std::int64_t dumped_ = 0;
  Tick edges_until_note_;  // Counts down until the first frame.
};

}  // namespace camsim::imaging
