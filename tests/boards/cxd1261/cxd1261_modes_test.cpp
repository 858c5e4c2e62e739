// Frame readout, HTSG, external sync, and the limits that the datasheet sets for the host.
#include <algorithm>

#include "tests/support/bench.hpp"

using namespace camsim;
using test::Bench;
using test::Capture;

namespace {

void pulse(Bench& bench, const std::string& pin, const std::string& width) {
  bench.set(pin + "=0");
  bench.wait(width);
  bench.set(pin + "=1");
}

/// Whether HD falls together with VD, in the field that starts 1 field after a VR at this phase.
bool next_field_is_aligned(Bench& bench, const std::string& phase) {
  bench.wait("37 lines");
  bench.run_until([&] { return bench.get("HD") == 1; }, never,
                  mask_of(bench.names().at("HD").pin.bit));
  bench.run_until([&] { return bench.get("HD") == 0; }, never,
                  mask_of(bench.names().at("HD").pin.bit));
  bench.wait(phase);
  const Time reset = now();
  pulse(bench, "VR", "64 us");
  bench.wait("20 lines");
  Capture pins(bench, "HD VD");
  bench.wait("1 field");
  const Time fall = pins.falls("VD").at(0);
  CHECK(std::chrono::abs(fall - reset - bench.board().raster().fields(1)) < 8us);
  return std::ranges::count(pins.falls("HD"), fall) == 1;
}

}  // namespace

TEST_CASE("cxd1261: frame readout empties each row once a frame") {
  Bench bench("cxd1261", "D2=1 ENB=0");
  Capture pins(bench, "FLD XSG1 XSG2");
  bench.wait("4 fields");
  CHECK(pins.falls("XSG1").size() == 2);
  CHECK(pins.falls("XSG2").size() == 2);
  CHECK(pins.level_at("FLD", pins.falls("XSG1")[0]) != pins.level_at("FLD", pins.falls("XSG2")[0]));
  CHECK(bench.get("exposure") == Approx(1 / 29.97));
  bench.set("ENB=1");  // Pseudo field readout.
  bench.wait("2 fields");
  CHECK(1 / bench.get("exposure") == Approx(60).margin(0.2));
}

TEST_CASE("cxd1261: HTSG holds the readout back, unless sync is external") {
  Bench bench("cxd1261", "HTSG=1");
  Capture pins(bench, "XSG1 XSG2");
  bench.wait("2 fields");
  CHECK(pins.falls("XSG1").size() + pins.falls("XSG2").size() == 0);
  bench.set("EXT=1");
  bench.wait("2 fields");
  CHECK(pins.falls("XSG1").size() == 2);
  CHECK(bench.broke("cxd1261.htsg-with-ext") == 1);
}

TEST_CASE("cxd1261: HD leads HR by 2.31 us, with a dead band of two clocks") {
  Bench bench("cxd1261", "EXT=1");
  Capture pins(bench, "HD");
  bench.wait("9300.5 clocks");
  const auto lead_after = [&](const std::string& gap) {
    bench.wait(gap);
    const Time reset = now();
    pulse(bench, "HR", "10 clocks");
    bench.wait("900 clocks");
    return to_seconds(reset + bench.board().raster().lines(1) - pins.falls("HD").back()) * 1e6;
  };
  const double lead = lead_after("0");
  CHECK(lead == Approx(2.31).margin(0.07));
  CHECK(lead_after("1 clock") == Approx(lead + 0.06984).margin(0.001));
  CHECK(lead_after("1 clock") == Approx(lead).margin(0.001));
  CHECK(lead_after("909 clocks") == Approx(lead - 0.06984).margin(0.001));
  CHECK(lead_after("909 clocks") == Approx(lead).margin(0.001));
}

TEST_CASE("cxd1261: the first HR has no dead band") {
  Bench bench("cxd1261", "EXT=1");
  Capture pins(bench, "HD");
  // The first low sample is clock 34 of its line, one later than 2.31 us.
  bench.wait("9133.5 clocks");
  for (const int clocks_late : {1, 2}) {
    pulse(bench, "HR", "10 clocks");
    bench.wait("900 clocks");
    CHECK(Clock({157'500'000, 11}).tick_at(pins.falls("HD").back()) % 910 == clocks_late);
    bench.set("EXT=0");
    bench.wait("1 line");
    bench.set("EXT=1");
    bench.wait("1 clock");
  }
}

TEST_CASE("cxd1261: VR's phase identifies the field") {
  Bench bench("cxd1261", "EXT=1");
  CHECK_FALSE(next_field_is_aligned(bench, "2 us"));
  CHECK(next_field_is_aligned(bench, "33 us"));
  CHECK_FALSE(next_field_is_aligned(bench, "62 us"));
  CHECK(bench.log().empty());
}

TEST_CASE("cxd1261: resets that are too short, or without EXT, do nothing") {
  Bench bench("cxd1261");
  bench.wait("100.3 lines");
  pulse(bench, "HR", "1 us");
  pulse(bench, "VR", "100 us");
  bench.set("EXT=1");
  pulse(bench, "HR", "200 ns");
  pulse(bench, "VR", "60 us");
  bench.wait("20 lines");
  Capture pins(bench, "VD");
  bench.wait("1 field");
  CHECK(pins.falls("VD").at(0) == bench.board().raster().fields(1));
  CHECK_THAT(bench.log(), Mentions("HR was low for 200 ns; the minimum is 350 ns"));
  CHECK_THAT(bench.log(), Mentions("VR was low for 60 us; the minimum is 64 us"));
}

TEST_CASE("cxd1261: each limit of the serial port is logged with both figures") {
  Bench bench("cxd1261", "PS=0 ED1=0");
  const auto log_after = [&](const std::string& first, const std::string& gap,
                             const std::string& second) {
    bench.wait("1 us");
    bench.set(first);
    bench.wait(gap);
    bench.set(second);
    bench.wait("1 us");
    bench.set("ED1=0 ED0=1");
    return bench.log();
  };
  CHECK(log_after("ED2=0", "20 ns", "ED1=1").empty());
  CHECK(log_after("ED0=0", "50 us", "ED0=1").empty());
  CHECK_THAT(log_after("ED2=1", "19 ns", "ED1=1"),
             Mentions("set-up time of ED2, is 19 ns; the minimum is 20 ns"));
  CHECK_THAT(log_after("ED1=1", "18 ns", "ED2=0"), Mentions("hold time of ED2, is 18 ns"));
  CHECK_THAT(log_after("ED0=0", "17 ns", "ED0=1"), Mentions("strobe, is 17 ns"));
  CHECK_THAT(log_after("ED0=0", "51 us", "ED0=1"), Mentions("is 51 us; the maximum is 50 us"));
  bench.set("ED0=0");
  CHECK_THAT(log_after("ED1=1", "16 ns", "ED0=1"),
             Mentions("ts1, from the rise of ED1 to that of ED0, is 16 ns"));
  bench.set("ED0=0");
  CHECK_THAT(log_after("ED0=1", "15 ns", "ED1=1"),
             Mentions("ts0, from the rise of ED0 to that of ED1, is 15 ns"));
  bench.set("shutter_word=0x3FF");
  bench.wait("1 ms");
  CHECK_THAT(bench.log(), Mentions("the load value is 1FFh; the maximum is 1FEh"));
}

TEST_CASE("cxd1261: the low-speed table ends at 100h, and is for field readout") {
  Bench bench("cxd1261", "PS=0 ENB=0 D2=1 shutter_word=0x300");
  bench.wait("1 ms");
  CHECK(bench.log().empty());  // ENB low has priority: there is no shutter.
  bench.set("ENB=1");
  bench.set("shutter_word=0x2FF");
  bench.wait("1 ms");
  CHECK(bench.broke("cxd1261.low-speed-frame-readout") == 1);
  CHECK_THAT(bench.log(), Mentions("the load value is 0FFh; the minimum is 100h"));
}
