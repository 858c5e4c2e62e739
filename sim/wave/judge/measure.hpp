// Periods, widths, phases and exposure, from the edges of a file alone.
#pragma once

#include <optional>

#include "sim/wave/judge/locator.hpp"
#include "sim/wave/judge/request.hpp"
#include "sim/wave/judge/tally.hpp"

namespace camsim::wave {

struct Measurements {
  struct Pin {
    std::string name;
    /// The level of its pulses: the one at which it spends less time. Or the only one it has.
    Level active;
    Tick pulses;
    Tally period;
    Tally width;
    Tally phase;  ///< From HD's fall to the start of a pulse.
  };

  std::vector<Pin> pins;
  Locator locator;
  Time slack;
  Time length;
  Tally field;  ///< From one fall of VD to the next.
  /// To the fall of XSG1 or XSG2, from XSUB's last rise or else that pin's previous fall.
  Tally exposure;
  /// What was passed over.
  std::vector<std::string> notes = {};

  /// `time` in lines, or empty without HD.
  std::optional<double> lines_in(Time time) const;
};

Measurements measure(const Path& path, const Request& request);

}  // namespace camsim::wave
