// The camera's functions and modes. Their codes are documented, and the presets that hold them are
// derived from a garbled table. Ranges, defaults, scales and which are automatic are assumed.
#pragma once

#include <string_view>

#include "models/common/bytes.hpp"

namespace camsim::ccb_ex37 {

// clang-format off
enum class Function {
  brightness, exposure, sharpness, white_balance, hue, saturation, gain, gamma, shutter,
  zoom, focus, iris, v_phase, h_phase, sc_phase,
};
// clang-format on
enum class Mode { ae, awb, af, sync, special };
enum class SyncMode { internal, line_lock, vs, vbs, hd_vd_reset = 5, vd_s, vd_w };
enum class SpecialMode { normal, colour_bars, negative };

/// Each kind of preset holds what the one before it does.
enum class Preset { lens, all, none };

struct FunctionSpec {
  Function id;
  Byte code;
  std::string_view name;
  Preset preset;
  bool has_auto;  ///< And with it a one-shot trigger and user limits.
  int minimum;
  int maximum;
  int initial;
  std::string_view scale;
};

struct ModeSpec {
  Mode id;
  Byte code;
  std::string_view name;
  Preset preset;
  std::uint32_t available;  ///< A bit for each mode number.
  int initial;
  std::string_view choices;

  constexpr bool offers(int number) const { return number < 32 && (available >> number & 1) != 0; }
};

// clang-format off
inline constexpr FunctionSpec functions[] = {
  {Function::brightness, 0x02, "BRIGHTNESS", Preset::all, false, 0, 255, 32, "black level: 32 is the standard's, and 10.24 steps are 1 IRE"},
  {Function::exposure, 0x04, "EXPOSURE", Preset::all, false, 0, 255, 128, "level that AE aims for; 64 steps double it"},
  {Function::sharpness, 0x06, "SHARPNESS", Preset::all, false, 0, 255, 48, "aperture gain, in 1/128"},
  {Function::white_balance, 0x08, "WHITE_BALANCE", Preset::all, true, 0x2020, 0xFFFF, 0x647A, "red gain in the low byte and blue in the high, in 1/64"},
  {Function::hue, 0x0A, "HUE", Preset::all, false, 0, 255, 128, "from -45 to 45 degrees"},
  {Function::saturation, 0x0C, "SATURATION", Preset::all, false, 0, 255, 128, "chroma gain, in 1/128"},
  {Function::gain, 0x0E, "GAIN", Preset::all, true, 0, 240, 0, "in 0.1 dB"},
  {Function::gamma, 0x10, "GAMMA", Preset::all, false, 30, 100, 45, "exponent, in 1/100"},
  {Function::shutter, 0x12, "SHUTTER", Preset::all, true, 50, 10'000, 50, "N of 1/N s; never longer than a field"},
  {Function::zoom, 0xC0, "ZOOM", Preset::lens, false, 0, 1023, 0, "from 1 to 12 times, in equal ratios"},
  {Function::focus, 0xC2, "FOCUS", Preset::lens, true, 0, 4000, 160, "400 over the distance in metres"},
  {Function::iris, 0xC4, "IRIS", Preset::all, true, 0, 255, 255, "255 is open, and 32 steps halve the light"},
  {Function::v_phase, 0xD1, "V_PHASE", Preset::none, false, 0, 359, 0, "degrees of a field by which VD follows its reference"},
  {Function::h_phase, 0xD2, "H_PHASE", Preset::none, false, 0, 255, 128, "clocks by which sync follows its reference, plus 128"},
  {Function::sc_phase, 0xD3, "SC_PHASE", Preset::none, false, 0, 359, 0, "degrees by which the subcarrier is advanced"},
};

inline constexpr ModeSpec modes[] = {
  {Mode::ae, 0x05, "AE", Preset::all, 0x1FF, 8, "backlight compensation over all (0), by pattern (1-7) or off (8)"},
  {Mode::awb, 0x09, "AWB", Preset::all, 0x03, 0, "ATW (0) or ATW pro (1)"},
  {Mode::af, 0xC3, "AF", Preset::lens, 0x03, 0, "autofocus searches when contrast changes (0), or at intervals (1)"},
  {Mode::sync, 0xD0, "SYNC", Preset::none, 0xEF, 0, "internal (0), line lock, VS, VBS (3), HD/VD reset (5), VD-S, VD-W"},
  {Mode::special, 0xE0, "SF", Preset::none, 0x07, 0, "normal (0), colour bars (1) or negative (2)"},
};
// clang-format on

constexpr const FunctionSpec& spec_of(Function id) { return functions[static_cast<int>(id)]; }

}  // namespace camsim::ccb_ex37
