#include "models/mcb100/hardware.hpp"

#include <algorithm>
#include <cmath>

#include "models/imaging/sensor/colour_timing.hpp"
#include "models/mcb100/corrections.hpp"

namespace camsim::mcb100 {
namespace {

// Derived, so that the factory's matrix separates the primaries, and its gains make 3200 K white.
constexpr imaging::Rgb cyan{0, 0.480, 0.2288};
constexpr imaging::Rgb yellow{0.2427, 0.595, 0};
constexpr imaging::Rgb green{0, 0.550, 0};
constexpr imaging::Rgb magenta{0.2297, 0.175, 0.1602};
constexpr imaging::Mosaic mosaic{
    {{cyan, yellow}, {green, magenta}, {cyan, yellow}, {magenta, green}}};

// Assumed: each code takes off a line until vertical blanking begins, and then an equal share.
constexpr int last_line_code = 253;
constexpr int last_code = 511;
constexpr double line_seconds = to_seconds(raster.lines(1));
constexpr double longest_shutter = 261 * line_seconds + 37e-6;
constexpr double longest_fine_shutter = longest_shutter - last_line_code * line_seconds;

double fine_step() { return std::log(10e-6 / longest_fine_shutter) / (last_code - last_line_code); }

}  // namespace

DriveTiming drive_timing(Constants& constants) {
  return imaging::fit_colour_timing("ntsc", eia, raster.clock, raster.clocks_per_line, ccd,
                                    constants);
}

imaging::CcdType ccd_type(Constants& constants) {
  // Listed first, so that it stands in for the figure of the larger CCDs.
  constants.assume("ccd.sensitivity", 40'900, 1, 10'000'000,
                   "electrons for a lux second on a clear pixel: 250 mV from grey at 2000 lux");
  return {ccd, &mosaic, imaging::CcdPhysics(constants)};
}

double agc_gain(int code) { return std::pow(10, agc_decibels(code) / 20); }

int agc_code(double gain) {
  const double steps =
      (20 * std::log10(gain) - agc_decibels(0)) / (agc_decibels(1) - agc_decibels(0));
  return std::clamp(static_cast<int>(std::lround(steps)), 0, 0xFF);
}

int shutter_code(const Parameters& p) { return p.get("SHTSPDL") << 1 | p.get("SHTSPDM"); }

double shutter_seconds(const Parameters& p) {
  if (!p.is("SHTON") || p.is("SHTHL")) return field_seconds;
  const int code = shutter_code(p);
  return code <= last_line_code
             ? longest_shutter - code * line_seconds
             : longest_fine_shutter * std::exp(fine_step() * (code - last_line_code));
}

void set_shutter(Parameters& p, double seconds) {
  const double exact =
      seconds >= longest_fine_shutter
          ? (longest_shutter - seconds) / line_seconds
          : last_line_code + std::log(seconds / longest_fine_shutter) / fine_step();
  const int code = std::clamp(static_cast<int>(std::lround(exact)), 0, last_code);
  p.set("SHTON", exact > -0.5 ? 1 : 0);
  p.set("SHTHL", 0);
  p.set("SHTSPDL", code >> 1);
  p.set("SHTSPDM", code & 1);
}

Specimen::Specimen(Constants& constants)
    : right_vrefy(constants.assume("specimen.vrefy", 0x80, 1, 0xFF,
                                   "the VREFY that gives this module 40 IRE of sync")),
      right_vrefc(constants.assume("specimen.vrefc", 0x80, 1, 0xFF,
                                   "the VREFC that gives it 40 IRE of burst")),
      right_vsub_millivolts(constants.assume("specimen.vsub", 9000, 5000, 12'750,
                                             "millivolts of VSUB that its CCD is marked with")),
      percent_lost_per_volt(constants.assume("specimen.vsub_loss", 25, 0, 100,
                                             "percent of a full well lost for each volt more")),
      drain_percent_lost_per_volt(
          constants.switched(correction::specimen_vsub_bloom, 50, 0, 99,
                             "percent of the blooming margin lost for each volt less")) {}

double Specimen::drain_share(const Parameters& p) const {
  const double volts_short = std::max(right_vsub_millivolts / 1000.0 - vsub_volts(p), 0.0);
  return std::pow(1 - drain_percent_lost_per_volt / 100.0, volts_short);
}

double Specimen::well_share(const Parameters& p) const {
  const double loss_per_volt = percent_lost_per_volt / 100.0;
  return std::clamp(1 - loss_per_volt * (vsub_volts(p) - right_vsub_millivolts / 1000.0), 0.0, 1.0);
}

}  // namespace camsim::mcb100
