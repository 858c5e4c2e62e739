#include "models/cxd4103/modes.hpp"

#include "models/imaging/sensor/colour_timing.hpp"

namespace camsim::cxd4103 {
namespace {

struct ModeDefault {
  Bits bits;
  int value;
};

/// Table 9.2-5.
int default_set_up(const Mode& mode) { return mode.is_pal() ? 0 : 0xC; }

/// Tables 9.2-1 and 10.1-8.
std::array<ModeDefault, 6> defaults_of(const Mode& mode) {
  using Name = Parameters::Name;
  constexpr Bits whole_sav_start{Name("SAVSTAL").bits().address, 0, 11};
  const bool pal = mode.is_pal();
  return {{{Name("SYSDLY").bits(), mode.system_delay},
           {whole_sav_start, mode.sav_start},
           {Name("SETUP").bits(), default_set_up(mode)},
           {Name("FLD1VSTA").bits(), pal ? 0x18 : 0x12},
           {Name("FLD2FSTA").bits(), pal ? 2 : 3},
           {Name("FLD2VSTA").bits(), pal ? 0x18 : 0x13}}};
}

}  // namespace

DriveTiming drive_timing(const Mode& mode, Constants& constants) {
  return imaging::fit_colour_timing(std::string(mode.name), *mode.television, mode.pixel_clock,
                                    mode.line_clocks, mode.ccd, constants);
}

void apply_mode_defaults(const Mode& mode, Parameters& parameters) {
  for (const auto& [bits, value] : defaults_of(mode)) parameters.set(bits, value);
}

void change_mode_defaults(const Mode& from, const Mode& to, Parameters& parameters) {
  const auto before = defaults_of(from);
  const auto after = defaults_of(to);
  for (std::size_t n = 0; n < before.size(); ++n) {
    if (parameters.get(before[n].bits) == before[n].value)
      parameters.set(after[n].bits, after[n].value);
  }
}

int set_up_in(const Mode& mode, const Parameters& stored) {
  const int level = stored.get("SETUP");
  return level == default_set_up(mode_for(stored.get("MODESEL"))) ? default_set_up(mode) : level;
}

}  // namespace camsim::cxd4103
