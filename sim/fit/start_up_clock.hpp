// A clock that a chip gives only as it starts, as when it reads its EEPROM.
#pragma once

#include "sim/fit/findings.hpp"
#include "sim/fit/search.hpp"

namespace camsim::fit {

/// Adds the number among `candidates` that sets the rate of the burst on `pin`. `scale` is what is
/// known of the analyser's clock. Returns false if the capture does not show that burst.
bool fit_start_up_clock(const Evidence& evidence, std::size_t pin, const Numbers& candidates,
                        Range<double> scale, Findings& findings);

}  // namespace camsim::fit
