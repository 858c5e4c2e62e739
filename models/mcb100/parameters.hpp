// Every parameter and SPEC code of the MCB100/101. The origin is that of the default.
#pragma once

#include "models/common/registers.hpp"

namespace camsim::mcb100 {

inline constexpr int last_category = 10;
/// No packet reaches these two directly.
inline constexpr int spec_page = 11;
inline constexpr int quadrant_page = 12;
inline constexpr int page_size = 64;

/// A parameter's place in the register file. A category's bytes count from 1.
constexpr int at(int page, int byte) { return page * page_size + byte; }

namespace table {

using enum Origin;
using enum Access;

constexpr Bits bits(int page, int byte, int low, int high) {
  return {at(page, byte), low, high - low + 1};
}
constexpr Bits byte(int page, int number) { return {at(page, number)}; }
constexpr Bits spec(int code) { return byte(spec_page, code); }
constexpr FieldSpec fixed(std::string_view name, Bits place, int value) {
  return {name, place, value, documented, "the host must send this value", reserved};
}
/// A fixed byte that we give a meaning.
constexpr FieldSpec suppress(std::string_view name, int code, int value, std::string_view meaning) {
  return {name, spec(code), value, documented, meaning, reserved};
}

// clang-format off
inline constexpr FieldSpec fields[] = {
  // CAT1
  fixed("FIXED1_1", byte(1, 1), 0x00),
  fixed("FIXED1_2", byte(1, 2), 0x01),
  {"SETUP", bits(1, 3, 0, 3), 0, documented, "black level: 0 to 8.5 IRE"},
  fixed("FIXED1_3_4", bits(1, 3, 4, 7), 0x06),
  fixed("FIXED1_4_0", bits(1, 4, 0, 3), 0x0E),
  {"YDLY", bits(1, 4, 4, 7), 8, documented, "delay of Y against chroma, in half pixels; 8 is none"},
  fixed("FIXED1_5", byte(1, 5), 0x24),
  fixed("FIXED1_6", byte(1, 6), 0x34),
  fixed("FIXED1_7", byte(1, 7), 0x0B),
  {"RMATY", byte(1, 8), 0x2A, documented, "Y added to red, in 1/256"},
  {"RMATC", byte(1, 9), 0x12, documented, "Cb added to red, in 1/256, signed"},
  {"BMATY", byte(1, 10), 0x3E, documented, "Y added to blue, in 1/256"},
  {"BMATC", byte(1, 11), 0xCA, documented, "Cr added to blue, in 1/256, signed"},
  fixed("FIXED1_12", byte(1, 12), 0x0C),
  fixed("FIXED1_13_0", bits(1, 13, 0, 5), 0x00),
  {"VDBUSY", bits(1, 13, 6, 6), 0, documented, "the VD pin gives VD (0) or SCSBUSY (1)"},
  fixed("FIXED1_13_7", bits(1, 13, 7, 7), 0x00),
  fixed("FIXED1_14", byte(1, 14), 0xFF),

  // CAT2
  {"YGAIN", byte(2, 1), 0x86, documented, "gain of Y; 86h gives 100 IRE for the standard level"},
  fixed("FIXED2_2", byte(2, 2), 0xAA),
  fixed("FIXED2_3", byte(2, 3), 0x26),
  fixed("FIXED2_4", byte(2, 4), 0xA4),
  fixed("FIXED2_5", byte(2, 5), 0x04),
  fixed("FIXED2_6", byte(2, 6), 0xFC),
  {"RBQUAD", bits(2, 7, 0, 3), 0, assumed, "one bit for each quadrant that takes the four bytes that follow"},
  {"CONGAIN", bits(2, 7, 4, 4), 0, assumed, "1: those quadrants take RYGAIN and BYGAIN"},
  {"CONHUE", bits(2, 7, 5, 5), 0, assumed, "1: those quadrants take RYHUE and BYHUE"},
  {"RYGAIN", byte(2, 8), 0x4F, assumed, "R-Y gain, in 1/128"},
  {"BYGAIN", byte(2, 9), 0x38, assumed, "B-Y gain, in 1/128"},
  {"RYHUE", byte(2, 10), 0xD5, assumed, "R-G added to B-Y, in 1/128, signed"},
  {"BYHUE", byte(2, 11), 0xE9, assumed, "B-G added to R-Y, in 1/128, signed"},

  // CAT3
  fixed("FIXED3_1", byte(3, 1), 0x00),
  fixed("FIXED3_2", byte(3, 2), 0x00),
  fixed("FIXED3_3", byte(3, 3), 0x00),
  {"SHOFST", byte(3, 4), 0x3D, documented, "offset of SHOUT", read_write, "the black clamp removes it"},
  fixed("FIXED3_5", byte(3, 5), 0x89),
  fixed("FIXED3_6", byte(3, 6), 0x00),
  fixed("FIXED3_7", byte(3, 7), 0x00),

  // CAT4: the EVR
  {"VREFY", byte(4, 1), 0x80, assumed, "full scale of the Y converter, sync included"},
  {"VREFC", byte(4, 2), 0x80, assumed, "full scale of the chroma converter, burst included"},
  {"VSUB", byte(4, 3), 0x99, assumed, "substrate voltage of the CCD, in 1/17 V"},
  fixed("FIXED4_4", byte(4, 4), 0x80),

  // CAT5
  {"AGCCONT", byte(5, 1), 0x1E, documented, "gain: 11h is 10 dB and BBh is 30 dB"},
  fixed("FIXED5_2", byte(5, 2), 0xFF),
  {"SHTSPDM", bits(5, 3, 0, 0), 0, assumed, "lowest bit of the shutter code"},
  {"SHTHL", bits(5, 3, 1, 1), 0, assumed, "the shutter is shorter (0) or longer (1) than a field"},
  {"SHTON", bits(5, 3, 2, 2), 0, assumed, "1: the shutter code applies"},
  fixed("FIXED5_3_3", bits(5, 3, 3, 7), 0x10),
  {"SHTSPDL", byte(5, 4), 0, assumed, "upper eight bits of the shutter code"},
  fixed("FIXED5_5", byte(5, 5), 0x00),
  fixed("FIXED5_6", byte(5, 6), 0x00),
  fixed("FIXED5_7", byte(5, 7), 0x00),

  // CAT6
  {"WBR", byte(6, 1), 0x3A, documented, "red gain, in 1/50"},
  {"WBG", byte(6, 2), 0x26, documented, "green gain, in 1/50"},
  {"WBB", byte(6, 3), 0x48, documented, "blue gain, in 1/25"},
  fixed("FIXED6_4", byte(6, 4), 0xD0),
  fixed("FIXED6_5", byte(6, 5), 0x04),

  // CAT7
  fixed("FIXED7_1", byte(7, 1), 0x00),
  fixed("FIXED7_2", byte(7, 2), 0x14),
  fixed("FIXED7_3", byte(7, 3), 0x05),
  fixed("FIXED7_4", byte(7, 4), 0x55),
  fixed("FIXED7_5", byte(7, 5), 0x74),

  // CAT8: the controller
  fixed("FIXED8_1_0", bits(8, 1, 0, 2), 0x00),
  {"AWB", bits(8, 1, 3, 3), 0, derived, "1 leaves CAT6 to the host"},
  {"AEADJUST", bits(8, 1, 4, 6), 0, derived, "3: no shutter, and the gain of AE_MIN"},
  {"AE", bits(8, 1, 7, 7), 0, derived, "1 leaves CAT5 to the host"},
  {"MCR", bits(8, 2, 0, 0), 0, derived, "1 stops AE, AWB and suppress"},
  {"SPRS", bits(8, 2, 1, 1), 0, assumed, "1: high gain does not suppress chroma and aperture"},
  fixed("FIXED8_2_2", bits(8, 2, 2, 2), 0x00),
  {"SW", bits(8, 2, 3, 3), 0, assumed, "1: the modes in byte 4 apply"},
  fixed("FIXED8_2_4", bits(8, 2, 4, 7), 0x00),
  fixed("FIXED8_3", byte(8, 3), 0x00),
  {"FLON", bits(8, 4, 0, 0), 0, derived, "1: flickerless, with the shutter at 1/100 s"},
  {"BLCOF", bits(8, 4, 1, 1), 0, derived, "1: no backlight compensation"},
  fixed("FIXED8_4_2", bits(8, 4, 2, 4), 0x00),
  {"AWB1", bits(8, 4, 5, 5), 0, derived, "automatic (0) or manual (1) white balance"},
  {"AWB2", bits(8, 4, 6, 6), 0, derived, "with AWB3 0: auto trace or indoor (0), pull-in or user (1)"},
  {"AWB3", bits(8, 4, 7, 7), 0, derived, "1: pre-white balance or fluorescent; with AWB2, hold or outdoor"},
  {"E2WR", bits(8, 5, 0, 0), 0, derived, "1 writes E2DATA at E2ADRS, in every field"},
  {"E2WEN", bits(8, 5, 1, 1), 0, derived, "1 sends write enable or write prohibit"},
  {"E2RSW", bits(8, 5, 3, 3), 0, derived, "1: CAT5, 6 and 10 give out what was read; AE and AWB go blind"},
  {"E2RAL1", bits(8, 5, 4, 4), 0, derived, "1 reads addresses 00h to 1Fh"},
  {"E2RAL2", bits(8, 5, 5, 5), 0, derived, "1 reads addresses 20h to 3Fh"},
  {"E2RAL3", bits(8, 5, 6, 6), 0, derived, "1 reads addresses 40h to 5Fh"},
  {"E2RAL4", bits(8, 5, 7, 7), 0, derived, "1 reads addresses 60h to 7Fh"},
  {"E2CODE", byte(8, 6), 0, assumed, "A8h read, A4h write, A3h write enable, A0h write prohibit"},
  {"E2ADRS", byte(8, 7), 0, assumed, "address to write"},
  {"E2DATA", byte(8, 8), 0, assumed, "byte to write"},
  {"SPCODE", byte(8, 9), 0, assumed, "SPEC code to set; 0 for none"},
  {"SPCDAT", byte(8, 10), 0, assumed, "its value"},
  fixed("FIXED8_11", byte(8, 11), 0x00),

  // CAT9
  fixed("FIXED9_1", byte(9, 1), 0x00),
  fixed("FIXED9_2", byte(9, 2), 0x00),
  fixed("FIXED9_3", byte(9, 3), 0x02),
  fixed("FIXED9_4", byte(9, 4), 0x00),
  fixed("FIXED9_5", byte(9, 5), 0x80),

  // CAT10: the pattern generator
  fixed("FIXED10_1", byte(10, 1), 0x00),
  fixed("FIXED10_2", byte(10, 2), 0x00),
  fixed("FIXED10_3", byte(10, 3), 0x00),
  {"PGON", bits(10, 4, 0, 0), 0, assumed, "1: a pattern replaces the picture"},
  fixed("FIXED10_4_1", bits(10, 4, 1, 3), 0x05),
  {"PGCOLSEL", bits(10, 4, 4, 4), 0, assumed, "colour bars (0), or the one colour of PGCOL (1)"},
  {"PGCOL", bits(10, 4, 5, 7), 0, assumed, "blue (1), red (2) and green (4), added"},
  {"PGHV", bits(10, 5, 0, 0), 0, assumed, "the pattern runs across (0) or down (1)"},
  {"PGRSTR", bits(10, 5, 1, 1), 0, assumed, "1: a white raster instead of the bars"},
  {"PGPTSL", bits(10, 5, 2, 3), 0, assumed, "ramp (1), impulse (2) or inverted impulse (3)"},
  fixed("FIXED10_5_4", bits(10, 5, 4, 7), 0x09),
  fixed("FIXED10_6", byte(10, 6), 0x00),
  fixed("FIXED10_7", byte(10, 7), 0x00),
  fixed("FIXED10_8", byte(10, 8), 0x00),
  fixed("FIXED10_9", byte(10, 9), 0x00),

  // SPEC codes
  {"AE_SPD", spec(0x01), 8, documented, "larger makes AE slower; 0 stops it"},
  fixed("SPEC02", spec(0x02), 0x04),
  {"AE_MAX", spec(0x03), 0xBB, documented, "highest AGCCONT"},
  {"AE_MIN", spec(0x04), 0x11, assumed, "lowest AGCCONT"},
  {"AE_LIM", spec(0x05), 7, documented, "shortest shutter: 1/500 (0) to 1/100,000 s (7)"},
  fixed("SPEC06", spec(0x06), 0xEE),
  {"AE_BLC", spec(0x07), 0x0C, documented, "strength of histogram compensation, in 1/16"},
  {"AE_HIST", spec(0x08), 1, documented, "histogram compensation is on (0) or off (1)"},
  fixed("SPEC09", spec(0x09), 0x01),
  fixed("SPEC0A", spec(0x0A), 0x01),
  fixed("SPEC0B", spec(0x0B), 0x03),
  fixed("SPEC0C", spec(0x0C), 0x03),
  {"AWB_SPD", spec(0x11), 1, documented, "1 to 0Eh: larger makes auto trace slower"},
  {"AWB_FRM", spec(0x12), 0x12, documented, "pull-in window: standard (0), small (3), large (4) or none (12h)"},
  {"AWB_RSFT", spec(0x13), 3, documented, "added to red in the manual modes"},
  {"AWB_BSFT", spec(0x14), 2, documented, "added to blue in the manual modes"},
  {"AWB_USRR", spec(0x15), 0x4C, documented, "WBR of user mode"},
  {"AWB_USRB", spec(0x16), 0x58, documented, "twice the WBB of user mode"},
  {"AWB_PRER", spec(0x17), 0x3A, assumed, "WBR for the reference light; read at power-on"},
  {"AWB_PREB", spec(0x18), 0x90, assumed, "twice its WBB; read at power-on"},
  fixed("SPEC21", spec(0x21), 0x08),
  fixed("SPEC22", spec(0x22), 0x05),
  fixed("SPEC23", spec(0x23), 0x05),
  fixed("SPEC24", spec(0x24), 0x04),
  fixed("SPEC25", spec(0x25), 0x07),
  suppress("SPEC31", 0x31, 0x52, "fixed; taken for the AGCCONT at which chroma begins to fall"),
  suppress("SPEC32", 0x32, 0x80, "fixed; taken for the AGCCONT at which its fall ends"),
  suppress("SPEC33", 0x33, 0x8A, "fixed; taken for the chroma that is then left, in 1/255"),
  suppress("SPEC34", 0x34, 0x3D, "fixed; taken for the AGCCONT at which aperture begins to fall"),
  suppress("SPEC35", 0x35, 0x80, "fixed; taken for the AGCCONT at which its fall ends"),
  suppress("SPEC36", 0x36, 0x00, "fixed; taken for the aperture that is then left, in 1/255"),

  // What each quadrant has taken from CAT2 or the EEPROM
  family(4, 2, {"RYGAIN#", byte(quadrant_page, 0), 0x4F, assumed, "RYGAIN of a quadrant"}, 1),
  family(4, 2, {"BYGAIN#", byte(quadrant_page, 1), 0x38, assumed, "BYGAIN of a quadrant"}, 1),
  family(4, 2, {"RYHUE#", byte(quadrant_page, 8), 0xD5, assumed, "RYHUE of a quadrant"}, 1),
  family(4, 2, {"BYHUE#", byte(quadrant_page, 9), 0xE9, assumed, "BYHUE of a quadrant"}, 1),
};
// clang-format on

}  // namespace table

using Parameters = NamedRegisters<table::fields, at(quadrant_page + 1, 0)>;

}  // namespace camsim::mcb100
