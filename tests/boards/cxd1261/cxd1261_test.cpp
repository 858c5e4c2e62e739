#include <algorithm>
#include <cmath>

#include "tests/support/bench.hpp"

using namespace camsim;
using test::Bench;
using test::Capture;

namespace {

double microseconds(Time time) { return to_seconds(time) * 1e6; }

struct SyncFigures {
  double line, blanking, porch, sync, equalising, broad;
  int group;
  double field_starts[2], picture_starts[2];
};

void check_sync(Bench& bench, const SyncFigures& tv) {
  bench.wait("0.75 frames");
  Capture pins(bench, "HD VD FLD SYNC CBLK");
  bench.wait("1.5 frames");
  const double frame = 2 * (tv.field_starts[1] - tv.field_starts[0]);
  const auto line_at = [&](Time time) { return microseconds(time) / tv.line + 1 - frame; };
  const auto next = [](const std::vector<Time>& edges, Time time) {
    return *std::ranges::upper_bound(edges, time);
  };
  const double clock = 0.071;

  const std::vector<Time> hd = pins.falls("HD");
  const std::vector<Time> sync_falls = pins.falls("SYNC");
  const std::vector<Time> sync_rises = pins.rises("SYNC");
  CHECK(microseconds(hd[1] - hd[0]) == Approx(tv.line));
  CHECK(microseconds(next(pins.rises("CBLK"), hd[0]) - hd[0]) == Approx(tv.blanking).margin(clock));
  CHECK(microseconds(next(sync_falls, hd[0]) - hd[0]) == Approx(tv.porch).margin(clock));

  for (const int field : {0, 1}) {
    const Time start = pins.falls("VD")[field];
    CHECK(line_at(start) == Approx(tv.field_starts[field]).margin(0.01));
    CHECK(pins.level_at("FLD", start) == (field == 0));
    const double resumes = line_at(next(pins.rises("CBLK"), start));
    CHECK(std::floor(resumes * 2 + 0.01) / 2 == tv.picture_starts[field]);
    Time fall = start;
    for (int pulse = 0; pulse <= 3 * tv.group; ++pulse) {
      fall = next(sync_falls, fall);
      const int group = pulse / tv.group;
      const double width = group == 3 ? tv.sync : group == 1 ? tv.broad : tv.equalising;
      CHECK(microseconds(next(sync_rises, fall) - fall) == Approx(width).margin(clock));
      if (group < 3)
        CHECK(microseconds(fall - start) == Approx(tv.porch + pulse * tv.line / 2).margin(clock));
    }
  }
}

void check_pause(Bench& bench, int line_clocks, int pause) {
  bench.wait("50.5 lines");
  Capture pins(bench, "CL H1 H2 RG SHP SHD XV1 XV2 XV3 XV4 XSUB");
  bench.wait("1 line");
  bench.wait("1 ns");
  CHECK(std::ssize(pins.rises("CL")) == line_clocks);
  for (const char* pin : {"RG", "SHP", "SHD"}) CHECK(std::ssize(pins.rises(pin)) == line_clocks);
  const std::vector<Time> transfers = pins.falls("H1");
  CHECK(std::ssize(transfers) == line_clocks - pause);
  CHECK(pins.rises("H2") == transfers);

  const auto gap =
      std::ranges::adjacent_find(transfers, [](Time a, Time b) { return b - a > 1us; });
  // One four-phase step, each gate rising (XV falling) before its neighbour falls.
  const std::vector<Time> order{gap[0],
                                pins.falls("XV3").at(0),
                                pins.rises("XV1").at(0),
                                pins.falls("XV4").at(0),
                                pins.rises("XV2").at(0),
                                pins.falls("XV1").at(0),
                                pins.rises("XV3").at(0),
                                pins.falls("XV2").at(0),
                                pins.rises("XV4").at(0),
                                gap[1]};
  CHECK(std::ranges::adjacent_find(order, std::greater_equal{}) == order.end());
  CHECK(gap[0] < pins.falls("XSUB").at(0));
  CHECK(pins.rises("XSUB").at(0) < gap[1]);
}

}  // namespace

TEST_CASE("cxd1261: EIA sync") {
  Bench bench("cxd1261");
  check_sync(bench, {63.55556, 10.9, 1.5, 4.7, 2.3, 27.1, 6, {1, 263.5}, {21, 283.5}});
}

TEST_CASE("cxd1261: CCIR sync") {
  Bench bench("cxd1261", "D1=1");
  check_sync(bench, {64, 12.05, 1.65, 4.7, 2.35, 27.3, 5, {623.5 - 625, 311}, {23.5, 336}});
}

TEST_CASE("cxd1261: EIA pixel clocks rest for 77 clocks") {
  Bench bench("cxd1261", "ED2=0");
  check_pause(bench, 910, 77);
}

TEST_CASE("cxd1261: CCIR pixel clocks rest for 91 clocks") {
  Bench bench("cxd1261", "D1=1 ED2=0");
  check_pause(bench, 908, 91);
}

TEST_CASE("cxd1261: the readout pulse is where the datasheet's chart has it") {
  Bench bench("cxd1261");
  Capture pins(bench, "HD XSG1 XSG2");
  bench.wait("1 frame");
  const Clock clock({157'500'000, 11});
  REQUIRE(pins.falls("XSG1").size() == 2);
  CHECK(pins.falls("XSG2") == pins.falls("XSG1"));
  for (const int field : {0, 1}) {
    CHECK(clock.tick_at(pins.falls("XSG1")[field]) % 910 == 578);
    CHECK(clock.tick_at(pins.rises("XSG1")[field]) % 910 == 578 + 36);
  }
}

TEST_CASE("cxd1261: clamps sit on the optical black and the dummy bits") {
  Bench bench("cxd1261");
  bench.wait("50 lines");
  Capture pins(bench, "H1 CLP1 CLP2 CLP3 CLP4 PBLK");
  bench.wait("2 lines");
  // An ICX038's line: 22 dummy bits, 3 black, 768 effective, 40 black.
  std::vector<Time> pixels = pins.falls("H1");
  std::erase_if(pixels, [first = pins.falls("PBLK").at(0)](Time time) { return time < first; });
  for (const char* pin : {"CLP2", "CLP3"}) {
    CHECK(pins.rises(pin)[0] > pixels[0]);
    CHECK(pins.falls(pin)[0] < pixels[21]);
  }
  for (const char* pin : {"CLP1", "CLP4"}) {
    CHECK(pins.rises(pin)[1] > pixels[22 + 3 + 768]);
    CHECK(pins.falls(pin)[1] < pixels[22 + 3 + 768 + 39]);
  }
}

TEST_CASE("cxd1261: ENB low and the no-shutter mode give no XSUB") {
  Bench bench("cxd1261", "ENB=0 ED2=0");
  Capture pins(bench, "XSUB");
  bench.wait("2 fields");
  bench.set("PS=0 ED2=1");
  bench.set("shutter_word=0x6FA");
  bench.wait("1 field");
  bench.set("ENB=1");
  bench.wait("3 fields");
  CHECK(pins.falls("XSUB").empty());
  CHECK(bench.get("exposure") == Approx(1 / 59.94).epsilon(0.002));
}

TEST_CASE("cxd1261: the low-speed shutter reads out every 2 (1FF - L) fields") {
  Bench bench("cxd1261", "PS=0");
  for (const auto& [load, fields] : {std::pair{0x1FE, 2}, {0x1FD, 4}, {0x101, 508}, {0x100, 510}}) {
    bench.set("shutter_word=" + std::to_string(0x200 | load));
    bench.wait("2 fields");
    Capture pins(bench, "XSG1 XSUB");
    bench.wait(std::to_string(2 * fields) + " fields");
    const std::vector<Time> readouts = pins.falls("XSG1");
    REQUIRE(readouts.size() == 2);
    CHECK(to_seconds(readouts[1] - readouts[0]) == Approx(fields * 1.001 / 60));
    CHECK(bench.get("exposure") == Approx(fields * 1.001 / 60));
    CHECK(pins.falls("XSUB").empty());
  }
}

TEST_CASE("cxd1261: changing D1 changes the crystal with the next frame") {
  Bench bench("cxd1261");
  Capture pins(bench, "HD");
  bench.wait("10 lines");
  bench.set("D1=1");
  bench.wait("50 ms");
  const std::vector<Time> lines = pins.falls("HD");
  CHECK(microseconds(lines[524] - lines[523]) == Approx(63.55556));
  CHECK(lines[525] - lines[524] == 64us);
}
