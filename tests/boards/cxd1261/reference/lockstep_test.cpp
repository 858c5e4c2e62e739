// The model against the Verilog reference: every output, in every quarter of every clock. The pulse
// counts show that each script reached the behaviour that it is named for.
#include "tests/boards/cxd1261/reference/lockstep.hpp"

#include <utility>

#include "tests/support/catch.hpp"

using namespace camsim;
using namespace camsim::drive;
using namespace camsim::test;
using cxd1261::Inputs;

namespace {

struct Standard {
  bool ccir;
  Tick line, lines, odd_readout, xsg_fall, hr_samples, vr_samples;

  Tick frame() const { return line * lines; }
  Tick at(Tick line_number, Tick clock = 0) const { return (line_number - 1) * line + clock; }
  Script script(Tick frames) const { return {{.D1 = ccir}, frames * frame()}; }
};

constexpr Standard eia_figures{false, 910, 525, 11, 578, 5, 916};
constexpr Standard ccir_figures{true, 908, 625, 14, 585, 4, 908};
constexpr unsigned flickerless = 0x000, low_speed = 0x200, high_speed = 0x400, no_shutter = 0x600;

Standard each_standard() { return GENERATE(false, true) ? ccir_figures : eia_figures; }

auto falls_in(const Verdict& verdict, const Script& script) {
  REQUIRE(verdict.difference == "");  // NOLINT(readability-container-size-empty): it is printed.
  REQUIRE(verdict.quarters == 4 * script.clocks);
  return verdict.falls;
}

auto agreed_falls(const Script& script) {
  CAPTURE(script.at_power_on.D1);
  return falls_in(lockstep_logic(script), script);
}

Script fastest_shutter(const Standard& tv, Tick frames) {
  Script script = tv.script(frames);
  script.at_power_on.ED0 = script.at_power_on.ED1 = script.at_power_on.ED2 = false;
  return script;
}

Script serial(const Standard& tv, unsigned word, Tick frames) {
  Script script = tv.script(frames);
  script.at_power_on.PS = false;
  script.send(100, word);
  return script;
}

void check_module(Clocking clocking, const Standard& tv, unsigned seed) {
  Script script = random_script(seed, 2 * tv.frame());
  script.at_power_on.D1 = tv.ccir;
  std::erase_if(script.changes, [](const auto& entry) { return entry.second.pin == &Inputs::D1; });
  const auto falls = falls_in(lockstep_module(script, clocking), script);
  for (int pin = HD; pin <= SHD; ++pin) {
    CAPTURE(pin);
    CHECK(falls[pin] > 0);
  }
}

}  // namespace

TEST_CASE("lockstep: free running") {
  const Standard tv = each_standard();
  const auto falls = agreed_falls(tv.script(2));
  CHECK(falls[HD] == 2 * tv.lines - 1);
  CHECK(falls[XSG1] == 4);
  CHECK(falls[FLD] == 2);
}

TEST_CASE("lockstep: each row of the parallel shutter table") {
  const Standard tv = each_standard();
  long faster = tv.lines;
  for (int row = 0; row < 8; ++row) {
    CAPTURE(row);
    Script script = tv.script(1);
    script.at_power_on.ED0 = (row & 1) != 0;
    script.at_power_on.ED1 = (row & 2) != 0;
    script.at_power_on.ED2 = (row & 4) != 0;
    const long discharges = agreed_falls(script)[XSUB];
    CHECK(discharges > 0);
    CHECK(discharges < std::exchange(faster, discharges));
  }
}

TEST_CASE("lockstep: serial high speed, to both ends of the load value") {
  const Standard tv = each_standard();
  CHECK(agreed_falls(serial(tv, high_speed | 0x000, 1))[XSUB] == tv.lines - tv.odd_readout);
  CHECK(agreed_falls(serial(tv, high_speed | 0x123, 1))[XSUB] > 400);
  CHECK(agreed_falls(serial(tv, high_speed | 0x1FF, 1))[XSUB] == 1);
}

TEST_CASE("lockstep: serial flickerless and no shutter ignore the load value") {
  const Standard tv = each_standard();
  CHECK(agreed_falls(serial(tv, flickerless | 0x0FA, 1))[XSUB] == (tv.ccir ? 365 : 211));
  CHECK(agreed_falls(serial(tv, no_shutter | 0x0FA, 1))[XSUB] == 0);
}

TEST_CASE("lockstep: serial low speed") {
  const Standard tv = each_standard();
  CHECK(agreed_falls(serial(tv, low_speed | 0x1FF, 1))[XSG1] == 2);
  CHECK(agreed_falls(serial(tv, low_speed | 0x1FE, 2))[XSG1] == 2);
  Script script = serial(tv, low_speed | 0x1FD, 3);
  CHECK(agreed_falls(script)[XSG1] == 2);
  script.pulse_low(tv.frame() + tv.at(tv.odd_readout, tv.xsg_fall), &Inputs::ENB, 1);
  script.clocks = 2 * tv.frame();
  CHECK(agreed_falls(script)[XSG1] == 2);
}

TEST_CASE("lockstep: TRIG and ENB, on either side of the clock that samples them") {
  const Standard tv = each_standard();
  for (const Tick late : {0, 1}) {
    Script script = fastest_shutter(tv, 0);
    script.clocks = tv.at(tv.odd_readout + 3);
    script.pulse_low(tv.at(2, 56 + late), &Inputs::ENB, 1);
    script.pulse_low(tv.at(5, 56 + late), &Inputs::TRIG, 1);
    CHECK(agreed_falls(script)[XSUB] == 5 + 2 * late);
  }
  for (const Tick late : {0, 1}) {
    Script script = fastest_shutter(tv, 0);
    script.clocks = tv.at(tv.odd_readout + 3);
    script.pulse_low(tv.at(tv.odd_readout, tv.xsg_fall + late), &Inputs::TRIG, 1);
    CHECK(agreed_falls(script)[XSUB] == tv.odd_readout + 1 - 2 * late);
  }
}

TEST_CASE("lockstep: frame readout") {
  Script script = each_standard().script(2);
  script.at_power_on.D2 = true;
  const auto falls = agreed_falls(script);
  CHECK(falls[XSG1] == 2);
  CHECK(falls[XSG2] == 2);
}

TEST_CASE("lockstep: in frame readout, TRIG's hold outlasts XSG2") {
  const Standard tv = each_standard();
  Script script = fastest_shutter(tv, 1);
  script.at_power_on.D2 = true;
  script.pulse_low(tv.at(100), &Inputs::TRIG, 10);
  CHECK(agreed_falls(script)[XSUB] < 100);
}

TEST_CASE("lockstep: HTSG holds back XSG, but not with external sync") {
  const Standard tv = each_standard();
  Script script = fastest_shutter(tv, 2);
  script.set(tv.at(tv.odd_readout, tv.xsg_fall + 1), &Inputs::HTSG, true);
  script.pulse_low(tv.at(100), &Inputs::TRIG, 10);
  script.set(tv.frame() + tv.at(100), &Inputs::EXT, true);
  CHECK(agreed_falls(script)[XSG1] == 2);
}

TEST_CASE("lockstep: HR at every phase of a line") {
  const Standard tv = each_standard();
  Script script = fastest_shutter(tv, 0);
  script.at_power_on.EXT = true;
  // Each pulse finds the line one clock further on than the last did.
  Tick clock = 33;
  for (Tick drift = 0; drift < tv.line; ++drift) {
    script.pulse_low(clock, &Inputs::HR, tv.hr_samples);
    script.pulse_low(clock + 20, &Inputs::HR, tv.hr_samples - 1);
    clock += tv.line + drift;
  }
  script.clocks = clock;
  CHECK(agreed_falls(script)[HD] > tv.line);
}

TEST_CASE("lockstep: VR around each edge of the field judge pulse and the minimum width") {
  const Standard tv = each_standard();
  for (const Tick position : {0, 226, 227, 680, 681, 682, 907}) {
    for (const bool long_enough : {false, true}) {
      CAPTURE(position, long_enough);
      Script script{{.D1 = tv.ccir, .EXT = true}, tv.at(60)};
      script.pulse_low(tv.at(30, position), &Inputs::VR, tv.vr_samples - (long_enough ? 0 : 1));
      CHECK(agreed_falls(script)[XSG1] == (long_enough ? 2 : 1));
    }
  }
}

TEST_CASE("lockstep: a change of standard takes the parallel shutter's speed along") {
  const Standard tv = each_standard();
  Script script = fastest_shutter(tv, 2);
  script.set(tv.at(100), &Inputs::D1, !tv.ccir);
  script.clocks = tv.frame() + tv.at(20);
  CHECK(agreed_falls(script)[XSUB] == tv.lines + 19 - 3);  // All but the readout lines.
}

TEST_CASE("lockstep: resets that straddle a change of standard") {
  const Standard tv = each_standard();
  for (const Tick early : {0, 1, 3, 4}) {
    CAPTURE(early);
    Script script{{.D1 = tv.ccir, .EXT = true}, tv.frame() + tv.at(20)};
    script.set(10, &Inputs::D1, !tv.ccir);
    script.pulse_low(tv.frame() - early, &Inputs::HR, 8);
    script.pulse_low(tv.frame() - early, &Inputs::VR, 1000);
    CHECK(agreed_falls(script)[XSG1] == 3);
  }
}

TEST_CASE("lockstep: seeded random changes of every input") {
  long readouts = 0;
  long discharges = 0;
  for (unsigned seed = 1; seed <= 40; ++seed) {
    CAPTURE(seed);
    const auto falls = agreed_falls(random_script(seed, 2 * eia_figures.frame()));
    readouts += falls[XSG1];
    discharges += falls[XSUB];
  }
  CHECK(readouts > 100);
  CHECK(discharges > 2000);
}

TEST_CASE("lockstep: the module on its own EIA crystal") {
  check_module(Clocking::own_crystal, eia_figures, 101);
}

TEST_CASE("lockstep: the module on its own CCIR crystal") {
  check_module(Clocking::own_crystal, ccir_figures, 102);
}

TEST_CASE("lockstep: the module on a bench's CKIN") {
  check_module(Clocking::bench_ckin, eia_figures, 101);
}
