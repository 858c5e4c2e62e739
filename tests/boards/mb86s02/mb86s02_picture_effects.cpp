#include <algorithm>
#include <cmath>

#include "tests/boards/mb86s02/mb86s02_effects.hpp"

namespace camsim::test::effects {
namespace {

Measure colour_at(int channel, int x = 100, int y = 100) {
  return [=](SensorRig& rig) { return rig.run().rgb_at(x, y)[channel]; };
}

Measure code_of(imaging::Plane<Byte> imaging::Picture::*plane, int x = 50, int y = 50) {
  return [=](SensorRig& rig) { return (rig.run().picture().*plane)[y][x]; };
}

/// At the lower edge of the bright corner.
Measure overshoot(int channel) {
  return [=](SensorRig& rig) {
    double peak = rig.run().rgb_at(50, 50)[channel];
    for (int y = 135; y < 150; ++y) peak = std::max(peak, rig.rgb_at(50, y)[channel]);
    return peak - rig.rgb_at(50, 50)[channel];
  };
}

double grain(SensorRig& rig) {
  const auto& luma = rig.run().picture().y;
  double sum = 0;
  for (int n = 2; n < 10'000; ++n) sum += std::abs(luma[50][n] - luma[50][n - 2]);
  return sum / 10'000;
}

double row_noise(SensorRig& rig) { return rig.run(2).banding(); }

/// The first column or row outside the bright corner.
Measure corner_edge(int right, int down) {
  return [=](SensorRig& rig) {
    const auto& luma = rig.run().picture().y;
    int at = 50;
    while (at < 250 && luma[down != 0 ? at : 50][right != 0 ? at : 50] > luma[50][50] - 25) ++at;
    return at;
  };
}

double curve(double x) { return 255 * std::pow(x / 255, 0.45); }
double default_curve(double x) { return curve(x) * (1 + 15 / 128.0) - 28; }

}  // namespace

std::vector<Effect> on_the_picture() {
  using imaging::Picture;
  const Measure red = colour_at(0), green = colour_at(1), blue = colour_at(2);
  const Measure y = code_of(&Picture::y), cb = code_of(&Picture::cb), cr = code_of(&Picture::cr);
  const Measure width = [](SensorRig& rig) { return rig.run().picture().y.width; };
  const Measure height = [](SensorRig& rig) { return rig.run().picture().y.height; };

  // In the dark every pixel leaves the ADC as BKLVL, so each stage's input is known.
  const std::string dark =
      held_still + "lux=0 C_GG=0 C_GB=0 C_GR=0 C_BG=0 C_BB=0 C_BR=0 C_RG=0 C_RB=0 C_RR=0 ";
  const std::string flat = dark + "MD1.NO_GAMMA=1 BKLVL=100 ";
  const double r = 84 * 177 / 128.0, g = 84 * 137 / 128.0, b = 84 * 226 / 128.0;
  const double luma = (153 * r + 301 * g + 58 * b) / 512;
  const double y0 = 16 + (131 * r + 257 * g + 50 * b) / 512;
  const double cb0 = 128 + (b - luma) * 127 / 256, cr0 = 128 + (r - luma) * 160 / 256;
  const std::string grey =
      dark + "MD2.YUV=1 L_I1G=0 L_I1B=0 L_I1R=0 L_G1G=0 L_G1B=0 L_G1R=0 L_G2G=0 L_G2B=0 L_G2R=0 ";
  const std::string corner = held_still + "scene=corner ";
  const std::string soft = corner + "MD1.NO_GAMMA=1 A_KG=0 A_KB=0 A_KR=0";
  const std::string noisy = grey + "noise=1 A_INTG=24 BKLVL=100 MD1.NO_GAMMA=1 ";

  // clang-format off
  return {
    {"BKLVL=140", grey + "MD1.NO_GAMMA=1", y, goes(16, 140)},
    {"BKCLP.OFF=1", grey + "MD1.NO_GAMMA=1 celsius=65 A_LINEU=149 A_INTG=24", y, rises(60)},
    // Row noise falls with the root of the number of black pixels, which is 4 by default.
    {"BKCLP.PER_FRAME=0", noisy, row_noise, rises(0.7)},
    {"BKCLP.START=4", noisy + "BKCLP.PER_FRAME=0", row_noise, scales(2, 0.3)},
    {"BKCLP.END=2", noisy + "BKCLP.PER_FRAME=0", row_noise, scales(std::sqrt(2), 0.2)},
    {"MD1.NO_MEDIAN=0", noisy, grain, falls(0.3)},

    {"L_I1G=36", flat, green, moves(-20 * 137 / 128.0, 2.5)},
    {"L_I1B=36", flat, blue, moves(-20 * 226 / 128.0, 2.5)},
    {"L_I1R=36", flat, red, moves(-20 * 177 / 128.0, 2.5)},
    {"L_G1G=73", flat, green, moves(42, 2.5)},
    {"L_G1B=34", flat, blue, moves(-42, 2.5)},
    {"L_G1R=113", flat, red, moves(42, 2.5)},
    {"L_I2G=80", flat + "L_G2G=137", green, moves(20, 2.5)},
    {"L_I2B=80", flat + "L_G2B=226", blue, moves(20, 2.5)},
    {"L_I2R=80", flat + "L_G2R=177", red, moves(20, 2.5)},
    {"L_G2G=73", flat + "L_I2G=60", green, moves(20, 2.5)},
    {"L_G2B=34", flat + "L_I2B=60", blue, moves(-20, 2.5)},
    {"L_G2R=113", flat + "L_I2R=60", red, moves(20, 2.5)},

    {"MD2.WB_SET=1", flat, red, moves(r * 26 / 128, 2.5)},
    {"W_GB0=-64", flat + "MD2.AWB_OFF=0", blue, goes(b, b / 2, 2.5)},
    {"W_GR0=64", flat + "MD2.AWB_OFF=0", red, goes(r, r * 1.5, 2.5)},
    {"W_GB1=0", flat + "MD2.WB_SET=1", blue, goes(b * (1 - 32 / 128.0), b, 2.5)},
    {"W_GR1=0", flat + "MD2.WB_SET=1", red, goes(r * (1 + 26 / 128.0), r, 2.5)},
    {"W_GB2=0", flat + "MD2.WB_SET=2", blue, goes(b * (1 - 16 / 128.0), b, 2.5)},
    {"W_GR2=64", flat + "MD2.WB_SET=2", red, goes(r * (1 + 6 / 128.0), r * 1.5, 2.5)},
    {"W_GB3=0", flat + "MD2.WB_SET=3", blue, goes(b * (1 + 27 / 128.0), b, 2.5)},
    {"W_GR3=0", flat + "MD2.WB_SET=3", red, goes(r * (1 - 54 / 128.0), r, 2.5)},

    {"MD1.MONOCHROME=1", flat, cb, goes(cb0, 128, 1)},
    {"C_GG=32", flat, green, moves(g / 2, 2.5)},
    {"C_GB=32", flat, green, moves(b / 2, 2.5)},
    {"C_GR=-32", flat, green, moves(-r / 2, 2.5)},
    {"C_BG=32", flat, blue, moves(g / 2, 2.5)},
    {"C_BB=32", flat, blue, moves(b / 2, 2.5)},
    {"C_BR=-32", flat, blue, moves(-r / 2, 2.5)},
    {"C_RG=32", flat, red, moves(g / 2, 2.5)},
    {"C_RB=32", flat, red, moves(b / 2, 2.5)},
    {"C_RR=-32", flat, red, moves(-r / 2, 2.5)},

    {"A_KR=255", soft, overshoot(0), rises(10)},
    {"A_KG=255", soft, overshoot(1), rises(10)},
    {"A_KB=255", soft, overshoot(2), rises(10)},
    {"MD1.NO_APERTURE=1", soft + " A_KG=255", overshoot(1), falls(10)},

    {"MD1.NO_GAMMA=1", grey + "BKLVL=60", y, goes(default_curve(60), 60, 1)},
    {"G_I2=30", grey + "BKLVL=20", y, goes(default_curve(20), 80, 1)},
    {"G_G1=32", grey + "BKLVL=3", y, goes(12, 24)},
    {"G_C2=1", grey + "BKLVL=60 G_G2=0 G_OFF2=0", y, goes(curve(60), 60, 1)},
    {"G_G2=64", grey + "BKLVL=60 G_G2=0 G_OFF2=0", y, goes(curve(60), curve(60) * 1.5, 1)},
    {"G_OFF2=40", grey + "BKLVL=60 G_OFF2=0", y, moves(-40)},
    {"G_I3=100", grey + "BKLVL=140 G_G3=0", y, goes(default_curve(140), default_curve(100), 1)},
    {"G_G3=64", grey + "BKLVL=200 G_G3=0", y, moves(25, 1)},

    {"MD2.YUV=1", flat, y, goes(y0, luma, 1)},
    {"Y_GU=252", flat + "MD2.YUV=1", cb, moves((b - luma) * 126 / 256, 1)},
    {"Y_GV=25", flat + "MD2.YUV=1", cr, moves((luma - r) * 200 / 256, 1)},
    {"Y_LIM_YL=120", flat, y, goes(y0, 120, 0.9)},
    {"Y_LIM_YH=90", flat, y, goes(y0, 90, 0.9)},
    {"Y_LIM_UL=160", flat, cb, goes(cb0, 160, 0.9)},
    {"Y_LIM_UH=140", flat, cb, goes(cb0, 140, 0.9)},
    {"Y_LIM_VL=145", flat, cr, goes(cr0, 145, 0.9)},
    {"Y_LIM_VH=130", flat, cr, goes(cr0, 130, 0.9)},

    {"MD1.MIRROR=1", corner, code_of(&Picture::y, 300, 50), rises(40)},
    {"MD1.FLIP=1", corner, code_of(&Picture::y, 50, 250), rises(40)},
    {"MD1.QCIF=1", corner, width, goes(352, 176)},
    {"MD1.QCIF=1", corner, height, goes(288, 144)},
    {"T_HSTT=24", corner, corner_edge(1, 0), moves(-10)},
    {"T_VSTT=18", corner, corner_edge(0, 1), moves(-10)},
    {"T_HWID=160", corner, width, goes(352, 320)},
    {"T_VWID=112", corner, height, goes(288, 240)},
  };
  // clang-format on
}

}  // namespace camsim::test::effects
