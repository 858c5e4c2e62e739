#include <fmt/core.h>

#include <functional>
#include <set>

#include "tests/boards/mb86s02/mb86s02_effects.hpp"
#include "tests/support/bench.hpp"

using namespace camsim;
using test::SensorRig;

namespace {

void check_effects(const std::vector<test::effects::Effect>& effects) {
  for (const auto& [change, setup, measure, verdict] : effects) {
    SensorRig plain(setup);
    SensorRig changed(fmt::format("{} {}", setup, change));
    const double before = measure(plain);
    const double after = measure(changed);
    INFO(change << " took the measure from " << before << " to " << after);
    CHECK(before != after);
    CHECK(verdict(before, after));
  }
}

/// A read-only field, and what it should say once the sensor has run.
struct Readout {
  std::string field;
  std::string setup;
  int frames;
  test::effects::Measure expected;
  double margin = 0;
};

std::vector<Readout> sensor_readouts() {
  const auto is = [](double value) { return [=](SensorRig&) { return value; }; };
  const std::string cool = test::held_still + "kelvin=9000";
  const std::string warm = test::held_still + "kelvin=3200";
  return {
      {"A_AVRG", warm, 1, [](SensorRig& rig) { return rig.row_mean(100); }, 1},
      {"W_AVGB", cool, 1,
       [](SensorRig& rig) { return (rig.picture().cb[99][99] - 128) * 256.0 / 127; }, 2},
      {"W_AVGR", warm, 1,
       [](SensorRig& rig) { return (rig.picture().cr[99][99] - 128) * 256.0 / 160; }, 2},
      {"AI_INTGL", "lux=1", 25, is(298 - 256)},
      {"AI_INTGH.MSB", "lux=1", 25, is(1)},
      {"AI_INTGH.MSB", "lux=1000", 25, is(0)},
      {"AI_AGAIN.GAIN", "lux=1", 25, is(21)},
      {"FMD.BUSY", "", 17, is(1)},
      {"FMD.BUSY", "", 18, is(0)},
      {"FMD.IS_50HZ", "mains=50", 18, is(1)},
  };
}

/// The fields that belong to the I2C side, and so need a board.
std::vector<std::pair<std::string, std::function<void(test::Bench&)>>> bus_side_checks() {
  const auto boot_from = [](test::Bench& bench, double first_byte) {
    bench.board().eeprom()->load(Bytes(256, static_cast<Byte>(first_byte)));
    bench.set("XSLV=1");
    bench.apply([&] { bench.board().reset(); });
    bench.finish_power_on();
    return bench.get("IDR.LOADED");
  };
  return {
      {"FMD.RESTART",
       [](test::Bench& bench) {
         for (const int mains : {50, 50, 60}) {
           bench.set(fmt::format("mains={}", mains));
           bench.wait("20 frames");
           bench.i2c(0x61, "41 02");
           CHECK(bench.get("FMD.BUSY") == 1);
           bench.wait("20 frames");
           CHECK(bench.i2c(0x61, "41", 1) == (mains == 50 ? "40" : "00"));
         }
       }},
      {"IDR.RESTART",
       [](test::Bench& bench) {
         bench.wait("123 lines");
         bench.set("IDR.RESTART=1");
         const Time start = now();
         test::Capture capture(bench, "AVF");
         bench.wait("20 lines");
         CHECK(capture.rises("AVF") == std::vector{start + bench.board().raster().lines(10)});
       }},
      {"VER", [=](test::Bench& bench) { CHECK(boot_from(bench, bench.get("VER") + 1) == 0); }},
      {"IDR.LOADED", [=](test::Bench& bench) { CHECK(boot_from(bench, bench.get("VER")) == 1); }},
  };
}

}  // namespace

TEST_CASE("mb86s02 fields: the picture") { check_effects(test::effects::on_the_picture()); }
TEST_CASE("mb86s02 fields: the pins") { check_effects(test::effects::on_the_pins()); }
TEST_CASE("mb86s02 fields: the loops") { check_effects(test::effects::on_the_loops()); }

TEST_CASE("mb86s02 fields: the read-outs") {
  for (const auto& [field, setup, frames, expected, margin] : sensor_readouts()) {
    SensorRig rig(setup);
    rig.run(frames);
    INFO(field);
    CHECK(rig.get(field) == Approx(expected(rig)).margin(margin));
  }
}

TEST_CASE("mb86s02 fields: strobes and the EEPROM") {
  test::Bench bench("mb86s02", "eeprom_fitted=1");
  for (const auto& [field, check] : bus_side_checks()) {
    INFO(field);
    check(bench);
  }
}

TEST_CASE("mb86s02 fields: each has a test, or is reserved, test or trim and does nothing") {
  using namespace test::effects;
  std::set<std::string, std::less<>> tested;
  for (const auto& table : {on_the_picture(), on_the_pins(), on_the_loops()}) {
    for (const Effect& effect : table)
      tested.insert(effect.change.substr(0, effect.change.find('=')));
  }
  for (const Readout& readout : sensor_readouts()) tested.insert(readout.field);
  for (const auto& check : bus_side_checks()) tested.insert(check.first);

  std::string inert_ones = "scene=corner";
  for (const FieldSpec& field : mb86s02::table::fields) {
    const std::string name(field.name);
    INFO(name);
    CHECK(tested.contains(name) == field.inert.empty());
    if (field.inert.empty()) continue;
    CHECK_THAT(name, Mentions("RSV") || Mentions("RESERVED") || Mentions("UNUSED") ||
                         Mentions("TEST") || Mentions("ANLG"));
    inert_ones += " " + name + "=-1";
  }
  const PinMask pins = mask_of_range(mb86s02::HD, mb86s02::D7);
  const bool same =
      SensorRig("scene=corner").run(9).trace(pins) == SensorRig(inert_ones).run(9).trace(pins);
  CHECK(same);
}
