#include "models/mcb100/level_meter.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "models/imaging/output/composite.hpp"
#include "models/mcb100/video_driver.hpp"

namespace camsim::mcb100 {

LevelMeter::LevelMeter(const FrameSchedule& schedule)
    : sample_rate_(raster.clock.hertz() * imaging::composite_samples_per_clock(schedule.timing())),
      sync_start_(schedule.timing().sync_start *
                  imaging::composite_samples_per_clock(schedule.timing())) {
  imaging::AnalogueFrame blank(schedule, ccd, true);
  blank.start = {};
  imaging::Picture frame;
  encode_composite(blank, true, frame);
  const auto length = std::ssize(frame.composite) / raster.lines_per_frame;
  const auto first = 100 * length;  // Any line outside vertical sync.
  line_.composite.assign(&frame.composite[first], &frame.composite[first + length]);
  line_.chroma.assign(&frame.chroma[first], &frame.chroma[first + length]);
}

CableLevels LevelMeter::measure(const Specimen& specimen, const Parameters& parameters) const {
  imaging::Picture line = line_;
  drive_video(specimen, parameters, line);
  const std::vector<std::int16_t>& signal = line.composite;
  const auto after_sync = [this](Time time) {
    return sync_start_ + static_cast<int>(to_seconds(time) * sample_rate_);
  };
  const double blanking = signal[after_sync(8500ns)];

  // The samples miss the peaks, but any three in a row of a sine give its amplitude.
  const int first = after_sync(5700ns);
  const int last = after_sync(7400ns);
  double sum = 0;
  for (int n = first; n < last; ++n) {
    sum += (signal[n] - blanking) * (signal[n] - blanking) -
           (signal[n - 1] - blanking) * (signal[n + 1] - blanking);
  }
  constexpr double subcarrier = 315e6 / 88;
  const double amplitude = std::sqrt(std::max(sum, 0.0) / (last - first)) /
                           std::sin(2 * std::numbers::pi * subcarrier / sample_rate_);

  const auto in_ire = [](double level) { return std::round(level * 1400 / 32768) / 10; };
  return {in_ire(blanking - signal[after_sync(2350ns)]), in_ire(2 * amplitude)};
}

}  // namespace camsim::mcb100
