#include "tests/boards/mb86s02/mb86s02_effects.hpp"

namespace camsim::test::effects {
namespace {

// In pixels, of two PCLK cycles each.
Measure first_rise(int pin) {
  return [=](SensorRig& rig) { return rig.highs(pin).at(0).rise; };
}
Measure first_fall(int pin) {
  return [=](SensorRig& rig) { return rig.highs(pin).at(0).fall; };
}
Measure last_rise(int pin) {
  return [=](SensorRig& rig) {
    const auto highs = rig.highs(pin);
    return highs.at(highs.size() - 1).rise;
  };
}

Measure opening_level(int first, int last) {
  return [=](SensorRig& rig) {
    return static_cast<double>(rig.trace(mask_of_range(first, last)).front().levels >> first);
  };
}

double vd_fall(SensorRig& rig) {
  rig.set("POL.VD=1");
  return rig.highs(mb86s02::VD).at(0).rise;
}

double frames_a_second(SensorRig& rig) { return 1 / to_seconds(rig.imager().frame_end()); }

double pictures_in_30_frames(SensorRig& rig) {
  int count = 0;
  for (int n = 0; n < 30; ++n) count += static_cast<int>(rig.highs(mb86s02::AVF).size());
  return count;
}

}  // namespace

std::vector<Effect> on_the_pins() {
  using namespace mb86s02;
  const auto pulses = [](int pin) -> Measure {
    return [=](SensorRig& rig) { return static_cast<double>(rig.highs(pin).size()); };
  };
  const Measure first_byte = opening_level(D0, D7);
  constexpr int line = 500;
  constexpr int blanking = line - 352;

  // clang-format off
  return {
    {"IDR.DIVIDER=1", "", frames_a_second, goes(15, 7.5, 1e-6)},
    {"HTC=255", "", frames_a_second, goes(15, 15 * 500.0 / 1010, 1e-6)},
    // A black picture has no odd byte. FFh in SAV and EAV is odd, and so is one of their last bytes.
    {"MD1.NO_HEADERS=1", held_still + "lux=0", pulses(D0), goes(2 * 300 + 288 + 12, 0)},
    {"MD2.STRAIGHT=1", "", first_byte, goes(0x80, 0x00)},
    {"MD2.Y_FIRST=1", "", first_byte, goes(0x80, 0x10)},
    {"POL.DATA=1", "", first_byte, goes(0x80, 0x7F)},
    {"POL.PCLK=1", "", opening_level(PCLK, PCLK), goes(0, 1)},
    {"POL.HD=1", "", opening_level(HD, HD), goes(0, 1)},
    {"POL.VD=1", "", opening_level(VD, VD), goes(1, 0)},
    {"POL.AVH=1", "", opening_level(AVH, AVH), goes(0, 1)},
    {"POL.AVF=1", "", opening_level(AVF, AVF), goes(0, 1)},
    {"POL.DISABLE=1", "", pulses(HD), goes(300, 0)},

    {"HSYS=60", "", first_rise(HD), moves(10)},
    {"HSYE=40", "", first_fall(HD), moves(6)},
    {"AV_HS=11", "", first_rise(AVH), moves(10)},
    {"AV_HE=11", "", first_fall(AVH), moves(-10)},
    {"AV_VS=3", "", first_rise(AVH), moves(3 * line)},
    {"AV_VE=3", "", last_rise(AVH), moves(-3 * line)},
    {"VSYS.START=2", "", first_rise(VD), moves(line)},
    {"VSYS.END=3", "", vd_fall, moves(-3 * line)},
    {"VSYHADJ.RISE=0", "", first_rise(VD), moves(5)},
    {"VSYHADJ.RISE=7", "", first_rise(VD), moves(-2)},
    {"VSYHADJ.FALL=0", "", vd_fall, moves(5)},
    {"VSYHADJ.FALL=7", "", vd_fall, moves(-2)},
    // From the rise of HD, which is 50 pixels after AVH falls.
    {"VSYHADJ.ALIGN=1", "", first_rise(VD), moves(-50)},
    {"VSYHADJ.ALIGN=1", "", vd_fall, moves(blanking - 50)},
    {"VSYHADJ.ALIGN=2", "", first_rise(VD), moves(blanking - 50)},
    {"VSYHADJ.ALIGN=2", "", vd_fall, moves(-50)},
    {"VSYHADJ.ALIGN=3", "", first_rise(VD), moves(-50)},
    {"VSYHADJ.ALIGN=3", "", vd_fall, moves(-50)},

    {"PWRSV.ON=1", "", pictures_in_30_frames, goes(30, 30.0 / 3)},
    {"PWRSV.INTERVAL=4", "PWRSV.ON=1", pictures_in_30_frames, goes(30.0 / 3, 30.0 / 5)},
    {"PWRSV.INTERVAL=9", "PWRSV.ON=1", pictures_in_30_frames, goes(30.0 / 3, 30.0 / 10)},
  };
  // clang-format on
}

}  // namespace camsim::test::effects
