#include "tests/boards/mb86s02/mb86s02_effects.hpp"

namespace camsim::test::effects {
namespace {

Measure after(int frames, const std::string& field) {
  return [=](SensorRig& rig) { return rig.run(frames).get(field); };
}
Measure size_after(int frames, const std::string& field) {
  return [=](SensorRig& rig) { return std::abs(rig.run(frames).get_signed(field)); };
}

Measure frames_until_change(const std::string& field) {
  return [=](SensorRig& rig) {
    const int first = rig.run().get(field);
    int frames = 1;
    for (; frames < 50 && rig.get(field) == first; ++frames) rig.run();
    return frames;
  };
}

/// How much of a detector's window the bright corner fills, going by what the detector reports.
double share_of_luma(SensorRig& rig) {
  const auto& luma = rig.run().picture().y;
  return 1.0 * (rig.get("A_AVRG") - luma[250][300]) / (luma[50][50] - luma[250][300]);
}
double share_of_blue(SensorRig& rig) {
  const auto& cb = rig.run().picture().cb;
  const auto blue = [&](int x, int y) { return (cb[y][x >> 1] - 128) * 256.0 / 127; };
  return (rig.get_signed("W_AVGB") - blue(300, 250)) / (blue(50, 50) - blue(300, 250));
}

/// The same by geometry: the corner ends at column 190 and line 152.
double share_of_window(int left, int top, int width, int height) {
  return std::min((190.0 - left) / width, 1.0) * std::min((152.0 - top) / height, 1.0);
}

double answer_to_a_step_of_20(SensorRig& rig) {
  const int settled = rig.run(30).get("A_AVRG");
  rig.set("A_LEVEL=" + std::to_string(settled + 20));
  return rig.run(15).get("A_AVRG") - settled;
}

}  // namespace

std::vector<Effect> on_the_loops() {
  const Measure lines = [](SensorRig& rig) { return rig.run(25).lines(); };
  const Measure gain = after(25, "AI_AGAIN.GAIN");
  const Measure detection_time = frames_until_change("FMD.BUSY");
  const Measure is_50_hertz = after(20, "FMD.IS_50HZ");
  const std::string corner = held_still + "scene=corner W_LIMB=255 W_LIMR=255 ";
  const std::string warm = held_still + "MD2.AWB_OFF=0 kelvin=3200 ";
  const auto window = [](int left, int top, int width, int height) {
    return goes(share_of_window(58, 54, 256, 192), share_of_window(left, top, width, height), 0.03);
  };

  // clang-format off
  return {
    {"A_HSTT=7", corner, share_of_luma, window(14, 54, 256, 192)},
    {"A_VSTT=4", corner, share_of_luma, window(58, 8, 256, 192)},
    {"A_WID.H=10", corner, share_of_luma, window(58, 54, 128, 192)},
    {"A_WID.H=11", corner, share_of_luma, window(58, 54, 192, 192)},
    {"A_WID.V=6", corner, share_of_luma, window(58, 54, 256, 32)},
    {"A_WID.V=10", corner, share_of_luma, window(58, 54, 256, 128)},
    {"A_LEVEL=170", "", after(30, "A_AVRG"), goes(120, 170, 10)},
    {"A_INTVL=3", "lux=100 noise=0", frames_until_change("A_AVRG"), moves(3)},
    {"A_DEAD=63", "", answer_to_a_step_of_20, goes(20, 0, 6)},
    {"A_GAIN=8", "lux=100", after(4, "A_AVRG"), rises(20)},
    {"A_LINEU=50", "lux=1", lines, goes(298, 100)},
    {"A_LINEB=10", "lux=100000", lines, goes(2, 20)},
    {"A_INTG=6", "", after(0, "AI_AGAIN.GAIN"), goes(12, 6)},
    {"A_INTG=63", "MD2.AGC_MODE=3", gain, goes(12, 24)},
    {"A_MAXG=9", "lux=1", gain, goes(21, 9)},
    {"A_MAXG=63", "lux=1", gain, goes(21, 24)},
    {"MD2.AGC_MODE=2", "lux=100000", lines, goes(2, 298)},
    {"MD2.AGC_MODE=3", "lux=100000 MD2.AGC_MODE=2", gain, goes(0, 12)},

    {"FMD.OFF=1", "mains=50", is_50_hertz, goes(1, 0)},
    {"FTHR.COUNT=5", "mains=50", detection_time, goes(8 + 2, 8 + 5)},
    // 298 lines hold 6.6 periods, which leaves shallow bands.
    {"FTHR.LEVEL=15", held_still + "mains=50 lux=130 A_LINEU=149", is_50_hertz, goes(1, 0)},
    {"FACT.DELAY=3", "", detection_time, goes(8 + 10, 3 + 10)},
    {"FACT.FRAMES=4", "", detection_time, goes(8 + 10, 8 + 4)},

    {"W_HSTT=7", corner, share_of_blue, window(14, 54, 256, 192)},
    {"W_VSTT=4", corner, share_of_blue, window(58, 8, 256, 192)},
    {"W_WID.H=6", corner, share_of_blue, window(58, 54, 32, 192)},
    {"W_WID.V=10", corner, share_of_blue, window(58, 54, 256, 128)},
    {"W_LIMB=25", corner, share_of_blue, goes(share_of_window(58, 54, 256, 192), 0, 0.03)},
    {"W_LIMR=3", corner, share_of_blue, goes(share_of_window(58, 54, 256, 192), 0, 0.03)},
    {"MD2.AWB_OFF=1", warm, size_after(30, "W_AVGB"), rises(15)},
    {"W_INTVL=3", warm, frames_until_change("W_AVGB"), moves(3)},
    {"W_DEADB=100", warm, size_after(30, "W_AVGB"), rises(15)},
    {"W_DEADR=100", warm, size_after(30, "W_AVGR"), rises(8)},
    {"W_GAIN=2", warm, size_after(8, "W_AVGB"), rises(8)},
  };
  // clang-format on
}

}  // namespace camsim::test::effects
