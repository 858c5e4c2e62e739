// The base of the decoders of buses with a clock. It takes the glitches out of their lines.
#pragma once

#include <span>
#include <utility>

#include "sim/traffic/captures/wires/wire_decoder.hpp"

namespace camsim::traffic {

/// Line 0 is the clock. A glitch is a pulse that is much narrower than the clock's pulses near it.
class ClockedDecoder : public WireDecoder {
 public:
  void begin(int line, bool high) override;
  void take(int line, Time at, bool high) override;
  void catch_up(Time now, Urgency urgency) override;
  Time undecided_from() const override;

 protected:
  static constexpr unsigned clock_line = 1;

  /// Times the rises of the clock within each byte.
  class ClockMeter {
   public:
    explicit ClockMeter(Time sample_period) : sample_period_(sample_period) {}

    void add_byte(Time span, int periods);
    /// What the fastest byte had at least, since the last call.
    std::optional<int> take_hertz() { return std::exchange(hertz_, std::nullopt); }

   private:
    Time sample_period_;
    std::optional<int> hertz_;
  };

  /// No clock pulse is as short as a step of the file's grid, so that may stand for a sample even
  /// in what could be a simulator's dump.
  explicit ClockedDecoder(const Sampling& sampling) : meter_(sampling.grid), sampling_(sampling) {
    sampling_.is_exact = sampling.is_exact && sampling.grid == sampling.period;
    sampling_.period = sampling.grid;
  }

  /// Each line is one bit of `was` and `levels`.
  virtual void move(Time at, unsigned was, unsigned levels) = 0;
  /// The start of the transfer that is under way.
  virtual std::optional<Time> open_since() const = 0;
  /// Ends that transfer: it has stalled, or else the capture has ended.
  virtual void abandon(bool has_stalled) = 0;

  ClockMeter meter_;
  Tally glitches_;

 private:
  struct Moment {
    Time at;
    unsigned levels;
    unsigned judged = 0;  ///< The lines whose edge here has been found to be real.
  };

  void pass_moment(std::span<Moment> moments);
  void clean(unsigned line, std::span<Moment> moments);
  bool is_glitch(unsigned line, Time width, std::size_t clock_edge) const;
  bool is_narrow(Time width, std::size_t pulse) const;
  Time clock_pulse(std::size_t edge) const;

  Sampling sampling_;
  std::vector<Moment> moments_;
  unsigned newest_ = ~0U;
  unsigned passed_ = ~0U;
  Time last_passed_{};
  std::vector<Time> clock_edges_;  // With their glitches, from a few before `moments_` on.
  std::size_t next_clock_edge_ = 0;
};

}  // namespace camsim::traffic
