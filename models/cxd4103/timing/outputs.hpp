// All of the CXD4103's timed outputs: the shared timing generator's, and what is made from them.
#pragma once

#include "models/cxd4103/firmware/port_drivers.hpp"
#include "models/cxd4103/picture/picture_path.hpp"
#include "models/cxd4103/timing/h_pll.hpp"
#include "models/cxd4103/timing/pins.hpp"

namespace camsim::cxd4103 {

class Outputs : public Timeline {
 public:
  explicit Outputs(const Parameters& parameters, const Choices& choices = {})
      : parameters_(parameters), choices_(choices) {}

  /// Null while the chip is in reset.
  ShutterTimer* timer = nullptr;
  const PicturePath* picture = nullptr;
  /// The levels of the ports and S0, unless they are among the `taken_pins`.
  PortLevels ports;
  bool s0 = true;
  /// The level of PCOMP while it compares fields, rather than lines.
  bool pcomp = true;
  HPll h_pll;

  /// Returns those of S0 and the ports that carry sync, digital video or the window instead of
  /// their own levels.
  PinMask taken_pins() const;
  bool compares_lines() const { return has_eck_hd() && !parameters_.is("HVPLL"); }

  Time advance(Time now) override { return timer != nullptr ? timer->advance(now) : never; }
  void render(Time from, Time to, PinMask pins, std::vector<Sample>& out) const override;

 private:
  struct Move {
    Time at;
    PinMask pins;
    PinMask levels;
  };

  bool has_eck_hd() const { return choices_.has_h_pll && has_pll(parameters_.get("MODESEL")); }
  PinMask with_sync_pins(PinMask levels) const;
  void add_pixel_clocks(Time from, Time to, PinMask pins) const;
  void add_digital_video(Time from, Time to) const;
  void add_h_pll(Time from, Time to, PinMask pins) const;
  void add_window() const;

  const Parameters& parameters_;
  Choices choices_;
  mutable std::vector<Sample> slow_;
  mutable std::vector<Move> moves_;
};

}  // namespace camsim::cxd4103
