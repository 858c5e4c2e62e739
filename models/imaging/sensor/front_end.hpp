// From the CCD's electrons to numbers: double sampling and AGC, a 10-bit ADC, and the black clamp.
#pragma once

#include <array>
#include <span>

#include "models/imaging/sensor/ccd_type.hpp"

namespace camsim::imaging {

/// Even columns are S1 and odd columns S2. Their sum is `standard_level` for 400 mV at the ADC.
using SignalLine = Line<std::int16_t>;

inline constexpr int adc_black = 64;  ///< The ADC's code for no charge. A code is a millivolt.

struct FrontEndSettings {
  double gain = 1;  ///< From the CCD to the ADC.
  std::array<int, 2> black{adc_black,
                           adc_black};  ///< The codes that the clamp takes from S1 and S2.
  double digital_gain = 1;
  int shift = 0;  ///< Pixels by which the picture is taken too late.
};

/// Turns a line of `electrons`, with its optical black, into the signal of the effective pixels.
/// `out` has the width of `chip`.
void digitise(const FrontEndSettings& settings, const CcdGeometry& chip,
              std::span<const int> electrons, SignalLine& out);

/// The ADC's mean codes for S1 and S2 over the line's trailing optical black, in 1/16.
std::array<int, 2> measure_black(const FrontEndSettings& settings, const CcdGeometry& chip,
                                 std::span<const int> electrons);

/// `digitise`, for electrons less `electron_bias`.
void digitise_biased(const FrontEndSettings& settings, const CcdGeometry& chip,
                     std::span<const std::int16_t> electrons, SignalLine& out);
/// `measure_black`, for electrons less `electron_bias`.
std::array<int, 2> measure_biased_black(const FrontEndSettings& settings, const CcdGeometry& chip,
                                        std::span<const std::int16_t> electrons);

}  // namespace camsim::imaging
