// The three-wire shutter port: ED0 strobes, ED1 clocks, ED2 carries the data. It does not use CL.
#pragma once

#include <optional>

#include "models/cxd1261/inputs.hpp"

namespace camsim::cxd1261 {

class ShutterPort {
 public:
  /// Follows a change of the pins, reports broken timing limits, and returns the latch.
  Shutter follow(Time now, const Inputs& was, const Inputs& is, const Timing& timing);

  /// Times the strobe, which lasts while PS and ED0 are both low. Call it at power-on, on each
  /// change of the pins, and at the time that it returns, unless that is `never`.
  Time watch_strobe(Time now, const Inputs& is);

 private:
  void check_timing(Time now, const Inputs& was, const Inputs& is);

  unsigned shift_register_ = 0xFFF;
  Shutter latch_;
  std::optional<Time> data_changed_;
  std::optional<Time> clock_rose_;
  std::optional<Time> strobe_fell_;
  std::optional<Time> strobe_rose_;
  bool strobe_overdue_ = false;
};

}  // namespace camsim::cxd1261
