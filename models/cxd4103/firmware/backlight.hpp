// Backlight compensation (notes 9.6.4 and 9.6.7).
#pragma once

#include "models/cxd4103/firmware/context.hpp"

namespace camsim::cxd4103 {

/// The brightness that AE holds to its target.
double metered_luma(const Parameters& parameters, const imaging::FieldStatistics& field);

/// EVR1CNT for an amplifier that shows the iris lens its signal with this gain.
int iris_control(const Parameters& parameters, double gain);

}  // namespace camsim::cxd4103
