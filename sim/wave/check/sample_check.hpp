// Holds a board's samples to timing rules, as they come.
#pragma once

#include "sim/wave/check/monitor.hpp"
#include "sim/wave/writers/writer.hpp"

namespace camsim::wave {

class SampleCheck : public SampleSink {
 public:
  /// Judges from `start` on. `pins` are all that `board` offers, and `request` maps and selects
  /// among them. Throws InputError if the rules need others.
  SampleCheck(const std::shared_ptr<const RuleSet>& rules, std::string_view board,
              const std::vector<Layout::Pin>& pins, const Request& request, Time start);

  /// The pins that `take` has to be given.
  PinMask mask() const { return mask_; }

  /// Those of them that the rules read, without the ones that only give places their names.
  PinMask judged_pins() const { return judged_pins_; }

  void take(std::span<const Sample> samples) override;
  /// Says that no more samples come for the moments before `now`.
  void advance_to(Time now);
  CheckResult finish(Time end);

  const Monitor& monitor() const { return monitor_; }

 private:
  void end_moment();

  Monitor monitor_;
  PinMask mask_ = 0;
  PinMask judged_pins_ = 0;
  /// The monitor's pins that follow each bit.
  std::array<std::vector<int>, 64> followers_;
  /// A moment may have several samples, of which the last counts.
  std::optional<Sample> pending_;
  std::optional<PinMask> levels_;
  std::vector<Edge> edges_;
};

}  // namespace camsim::wave
