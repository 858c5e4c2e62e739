// What MODESEL selects.
#pragma once

#include <algorithm>
#include <array>

#include "models/common/shutter_timer.hpp"
#include "models/cxd4103/parameters.hpp"
#include "models/imaging/sensor/ccd_type.hpp"

namespace camsim::cxd4103 {

struct Mode {
  std::string_view name;
  int modesel;  ///< With one crystal. Two more is the same CCD with a line lock PLL.
  const Television* television;
  Frequency pixel_clock;
  int line_clocks;
  imaging::CcdGeometry ccd;

  // Defaults that follow the mode.
  int system_delay;
  int sav_start;

  constexpr bool is_pal() const { return television == &ccir; }
  constexpr Raster raster() const { return {pixel_clock, line_clocks, television->lines, 2}; }
};

// The 510H NTSC crystal, 38.13986 MHz, is 2424 times the line rate.
inline constexpr std::array<Mode, 4> modes{{
    {"ntsc510", 0x0, &eia, Frequency{4'500'000, 286} * 606, 606, imaging::icx404, 0xD, 0x0CF},
    {"pal510", 0x3, &ccir, Frequency{37'875'000} / 4, 606, imaging::icx405, 0xD, 0x117},
    {"ntsc760", 0x6, &eia, Frequency{315'000'000, 11} / 2, 910, imaging::icx038, 0xF, 0x118},
    {"pal760", 0x9, &ccir, Frequency{28'375'000} / 2, 908, imaging::icx039, 0xF, 0x133},
}};

/// Returns the mode of a MODESEL. A value that the notes leave out acts as the nearest lower one
/// that they list.
constexpr const Mode& mode_for(int modesel) { return modes[std::min(modesel / 3, 3)]; }

constexpr bool has_pll(int modesel) { return modesel == mode_for(modesel).modesel + 2; }

DriveTiming drive_timing(const Mode& mode, Constants& constants);

/// Gives the parameters that follow the mode their defaults, as a camera without a valid EEPROM
/// does.
void apply_mode_defaults(const Mode& mode, Parameters& parameters);
/// Moves the parameters that follow the mode from one mode's defaults to another's, except those
/// that the host has changed.
void change_mode_defaults(const Mode& from, const Mode& to, Parameters& parameters);

/// Returns the EEPROM's SETUP, or the default of `mode` if the EEPROM has the default of its own
/// MODESEL.
int set_up_in(const Mode& mode, const Parameters& stored);

}  // namespace camsim::cxd4103
