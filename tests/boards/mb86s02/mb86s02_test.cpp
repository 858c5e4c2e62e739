#include "tests/support/bench.hpp"

using namespace camsim;
using test::Bench;

namespace {

constexpr int sensor = 0x61;

/// An EEPROM whose every byte after VER is 15h.
void fill_eeprom(Bench& bench) {
  Bytes image(256, 0x15);
  image[0] = static_cast<Byte>(bench.get("VER"));
  bench.board().eeprom()->load(image);
}

void restart(Bench& bench) {
  bench.apply([&] { bench.board().reset(); });
  bench.finish_power_on();
}

}  // namespace

TEST_CASE("mb86s02: the address counts up in reads and writes, and survives a stop") {
  Bench bench("mb86s02");
  CHECK(bench.i2c(sensor, "2C 10 EB 11") == "ok");
  CHECK(bench.i2c(sensor, "2B") == "ok");
  CHECK(bench.i2c(sensor, "", 3) == "E1 10 EB");
  CHECK(bench.i2c(sensor, "", 2) == "11 FF");
  CHECK(bench.i2c(sensor, "70 01") == "ok");
  CHECK(bench.broke("mb86s02.no-register") == 1);
}

TEST_CASE("mb86s02: read-only bits keep their value and strobes read as 0") {
  Bench bench("mb86s02");
  for (const char* address : {"00", "3D", "3E", "55", "56"}) {
    const std::string before = bench.i2c(sensor, address, 1);
    bench.i2c(sensor, std::string(address) + " A5");
    CHECK(bench.i2c(sensor, address, 1) == before);
  }
  CHECK(bench.broke("register.read-only") == 5);
  bench.i2c(sensor, "01 FF");
  CHECK(bench.i2c(sensor, "01", 1) == "7E");
  bench.i2c(sensor, "41 FF");
  CHECK(bench.i2c(sensor, "41", 1) == "3D");
}

TEST_CASE("mb86s02: G_I2 may not exceed G_I3") {
  Bench bench("mb86s02");
  bench.i2c(sensor, "23 C8 C8");  // Out of order only between its two bytes.
  CHECK(bench.log().empty());
  bench.i2c(sensor, "24 C7");
  CHECK_THAT(bench.log(), Mentions("G_I2 is C8h, and may not exceed G_I3, which is C7h"));
  bench.i2c(sensor, "23 C9", 1);
  CHECK(bench.broke("mb86s02.out-of-range") == 2);
}

TEST_CASE("mb86s02: a write to bits that are not used is named, and is no misuse") {
  Bench bench("mb86s02");
  for (const char* write : {"3F FE", "5B FF C8", "5E 81 81 80 80 82", "67 C8"})
    bench.i2c(sensor, write);
  for (const char* name :
       {"AI_INTGH", "VSYS", "AV_HS", "AV_HE", "AV_VS", "AV_VE", "PWRSV", "ANLG3"})
    CHECK_THAT(bench.log(), Mentions(std::string(name) + ".UNUSED is stored but has no effect"));
  CHECK(bench.broke("register.reserved") == 0);
}

TEST_CASE("mb86s02: SCL may run at 400 kHz and no faster") {
  Bench bench("mb86s02", "i2c_hertz=400000");
  bench.i2c(sensor, "00", 20);
  const auto clock = [&](int cycles, const std::string& half_period) {
    bench.wait("1 ms");
    for (int n = 0; n < 2 * cycles; ++n) {
      bench.set(n % 2 == 0 ? "SCL=0" : "SCL=1");
      bench.wait(half_period);
    }
  };
  clock(20, "1250 ns");
  clock(3, "100 ns");  // A glitch is not a rate.
  CHECK(bench.log().empty());
  clock(20, "1000 ns");
  CHECK(bench.broke("mb86s02.scl-rate") == 1);
  CHECK_THAT(bench.log(), Mentions("SCL runs at 500 kHz; the maximum is 400 kHz"));
}

TEST_CASE("mb86s02: MSEL2, XRESET and PDWN") {
  Bench bench("mb86s02");
  CHECK(bench.i2c(0x60, "07 01") == "address-nack");
  bench.set("MSEL2=1");
  CHECK(bench.i2c(0x61, "07 01") == "address-nack");
  CHECK(bench.i2c(0x60, "07 01") == "ok");

  bench.set("PDWN=1");
  CHECK(bench.i2c(0x60, "07", 1) == "address-nack");
  bench.set("PDWN=0");
  CHECK(bench.i2c(0x60, "07", 1) == "01");

  bench.set("XRESET=0");
  CHECK(bench.i2c(0x60, "07", 1) == "address-nack");
  bench.set("XRESET=1");
  CHECK(bench.i2c(0x60, "07", 1) == "B0");
}

TEST_CASE("mb86s02: a transfer takes nine clocks a byte") {
  Bench bench("mb86s02");
  for (const int hertz : {100'000, 400'000}) {
    bench.set("i2c_hertz=" + std::to_string(hertz));
    const Time start = now();
    bench.i2c(sensor, "00", 100);
    CHECK(to_seconds(now() - start) * hertz == Approx(103 * 9 + 4).margin(1));
  }
}

TEST_CASE("mb86s02: auto-load") {
  Bench bench("mb86s02", "eeprom_fitted=1");
  fill_eeprom(bench);
  for (const char* pins : {"XSLV=1 MSEL1=0", "XSLV=1 MSEL1=1"}) {
    bench.set(pins);
    bench.board().reset();
    bench.wait("1 ms");
    CHECK(bench.get("XMM") == 0);
    bench.finish_power_on();
    CHECK(bench.get("XMM") == 1);
    CHECK(bench.i2c(sensor, "01", 3) == "80 15 15");
    CHECK(bench.get("C_TEST4") == 0x15);
    CHECK(bench.get("W_AVGB") != 0x15);
  }
}

TEST_CASE("mb86s02: auto-load falls back to the defaults") {
  Bench bench("mb86s02", "eeprom_fitted=1");
  fill_eeprom(bench);
  const auto has_defaults = [&] { return bench.get("IDR") == 0 && bench.get("T_HWID") == 176; };
  restart(bench);
  CHECK(has_defaults());  // XSLV is low.

  bench.set("XSLV=1 eeprom_fitted=0");
  restart(bench);
  CHECK(has_defaults());
  CHECK_THAT(bench.log(), Mentions("address-nack"));

  bench.set("eeprom_fitted=1");
  bench.board().reset();
  bench.wait("30 us");
  bench.set("SDA=0");
  bench.finish_power_on();
  bench.set("SDA=1");
  CHECK(has_defaults());
  CHECK_THAT(bench.log(), Mentions("collision"));

  CHECK(bench.i2c(0x50, "00 77") == "ok");
  bench.wait("5 ms");
  restart(bench);
  CHECK(has_defaults());
  CHECK_THAT(bench.log(), Mentions("first byte is 77h"));
  CHECK(bench.i2c(sensor, "07", 1) == "B0");
}

TEST_CASE("mb86s02: the EEPROM wraps inside a page and is deaf while it writes") {
  Bench bench("mb86s02", "eeprom_fitted=1");
  CHECK(bench.i2c(0x50, "0E 01 02 03") == "ok");
  CHECK(bench.i2c(0x50, "") == "address-nack");
  bench.wait("5 ms");
  CHECK(bench.i2c(0x50, "08", 9) == "03 FF FF FF FF FF 01 02 FF");
}

TEST_CASE("mb86s02: random traffic never wedges the bus") {
  Bench bench("mb86s02", "eeprom_fitted=1");
  const std::string version = bench.i2c(sensor, "00", 1);
  holds("the next good request is answered", [&](const std::vector<std::pair<Byte, Bytes>>& noise) {
    I2cTransfer transfer;
    for (const auto& [choice, data] : noise) {
      const int addresses[] = {sensor, sensor, 0x50, choice >> 1};
      if (transfer.messages.size() < 4)
        transfer.messages.push_back({addresses[choice % 4], choice >= 128, data});
    }
    if (!transfer.messages.empty()) bench.i2c(transfer);
    RC_ASSERT(bench.i2c(sensor, "00", 1) == version);
  });
}
