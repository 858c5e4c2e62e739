// The MCB100's CCD and clock, and what the codes of its shutter and its EVR stand for.
#pragma once

#include "models/common/frame_schedule.hpp"
#include "models/imaging/sensor/ccd_type.hpp"
#include "models/mcb100/parameters.hpp"

namespace camsim::mcb100 {

inline constexpr int baud = 9600;
inline constexpr imaging::CcdGeometry ccd{362, 492, 2, 17, 12, 2, 14};
inline constexpr Raster raster{{6'750'000}, 429, 525, 2};
inline constexpr double field_seconds = to_seconds(raster.fields(1));

DriveTiming drive_timing(Constants& constants);
imaging::CcdType ccd_type(Constants& constants);

/// Returns the gain from CCDOUT to SHOUT: 10 dB at code 11h, and 30 dB at BBh.
constexpr double agc_decibels(int code) { return 10 + (code - 0x11) * 20.0 / (0xBB - 0x11); }
double agc_gain(int code);
int agc_code(double gain);

int shutter_code(const Parameters& parameters);
/// Returns the exposure within one field. The low-speed shutter adds whole fields to it.
double shutter_seconds(const Parameters& parameters);
/// Sets the high-speed shutter that comes nearest.
void set_shutter(Parameters& parameters, double seconds);

/// Section 9-1 allows 5 to 12.75 V.
constexpr bool vsub_in_range(int code) { return code >= 5 * 17 && code <= 12.75 * 17; }

/// What differs from one module to the next, and so has to be adjusted.
struct Specimen {
  explicit Specimen(Constants& constants);

  static double vsub_volts(const Parameters& p) { return p.get("VSUB") / 17.0; }
  double luma_scale(const Parameters& p) const { return 1.0 * p.get("VREFY") / right_vrefy; }
  double chroma_scale(const Parameters& p) const { return 1.0 * p.get("VREFC") / right_vrefc; }
  /// The share of a full well that the substrate's voltage leaves.
  double well_share(const Parameters& p) const;
  /// The share of the overflow drain's capacity that the substrate's voltage leaves.
  double drain_share(const Parameters& p) const;

  int right_vrefy;
  int right_vrefc;
  int right_vsub_millivolts;
  int percent_lost_per_volt;
  int drain_percent_lost_per_volt;
};

}  // namespace camsim::mcb100
