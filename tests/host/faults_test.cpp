#include <algorithm>
#include <bit>

#include "tests/support/bench.hpp"

namespace camsim::test {
namespace {

const std::string long_read = "05 01 02 01 1F";

struct FaultyCamera : Bench {
  explicit FaultyCamera(const std::string& settings = {})
      : Bench("ss11x", "mode=ntsc510 " + settings) {
    finish_power_on();
  }
  Bytes ask() { return parse_bytes(serial(long_read)); }
};

struct FaultySensor : Bench {
  FaultySensor() : Bench("mb86s02") { finish_power_on(); }
  std::string read_07() { return i2c(0x61, "07", 1); }
};

TEST_CASE("faults: drops lose their share of bytes, in the chosen direction") {
  FaultyCamera camera;
  camera.set("fault.drop=0.25 fault.way=to-host");
  std::size_t heard = 0;
  for (int n = 0; n < 25; ++n) heard += camera.ask().size();
  // Of 800 bytes; three standard deviations are 37.
  CHECK(heard == Approx(600).margin(37));
  camera.set("fault.drop=1 fault.way=to-device");
  CHECK(camera.ask().empty());
}

TEST_CASE("faults: corruption turns one bit, and duplication repeats a byte") {
  FaultyCamera camera;
  const Bytes clean = camera.ask();
  camera.set("fault.corrupt=1 fault.way=to-host");
  const Bytes corrupted = camera.ask();
  camera.set("fault.corrupt=0 fault.duplicate=1");
  const Bytes doubled = camera.ask();
  REQUIRE(corrupted.size() == 32);
  REQUIRE(doubled.size() == 64);
  for (std::size_t n = 0; n < clean.size(); ++n) {
    CHECK(std::popcount(static_cast<unsigned>(clean[n] ^ corrupted[n])) == 1);
    CHECK((doubled[2 * n] == clean[n] && doubled[2 * n + 1] == clean[n]));
  }
}

TEST_CASE("faults: a delay keeps the bytes in order, and a long one cuts the packet") {
  FaultyCamera camera;
  const Bytes clean = camera.ask();
  camera.set("fault.delay=1 fault.hold=3ms fault.way=to-host");
  const Time start = now();
  CHECK(camera.ask() == clean);
  CHECK(now() - start > 32 * 3ms);
  camera.set("fault.hold=16fields fault.way=to-device");
  CHECK(camera.serial("05 01").starts_with("FD"));
}

TEST_CASE("faults: nothing crosses an unplugged cable, and all does again after") {
  FaultyCamera camera;
  camera.set("fault.unplugged=1");
  CHECK(camera.serial("05 02 0F 23 55").empty());
  camera.set("fault.unplugged=0");
  camera.wait("2 fields");
  CHECK(camera.serial("05 01 0F 23 01") == "02 76");
}

TEST_CASE("faults: a brown-out loses the registers") {
  FaultyCamera camera;
  camera.serial("05 02 0F 23 55");
  camera.wait("2 fields");
  camera.set("fault.brown_out=1");
  CHECK_FALSE(camera.board().ready());
  camera.finish_power_on();
  CHECK(camera.serial("05 01 0F 23 01") == "02 76");
}

TEST_CASE("faults: a brown-out in a batch write leaves part of an image, without its chip ID") {
  FaultyCamera camera("fault.brown_out_at=100");
  CHECK(camera.serial("05 07 00 01 02") == "02 01");
  camera.wait("380 fields");
  const Bytes& image = camera.board().eeprom()->image();
  const auto written = std::ssize(image) - std::ranges::count(image, EepromCells::blank);
  CHECK((written > 50 && written <= 100));
  CHECK(camera.serial("05 03 0F 23 02") == "F4");
}

TEST_CASE("faults: a worn cell keeps its old value, and its neighbours do not") {
  FaultyCamera camera("fault.worn_cell=0x2F1");
  camera.serial("05 07 00 01 02");
  camera.wait("361 fields");
  const Byte old = camera.board().eeprom()->read(0x2F1);
  CHECK(camera.serial("07 06 02 F0 11 22 33") == "02 01");
  camera.wait("19 fields");
  CHECK(camera.serial("05 05 02 F0 03") == "04 11 " + to_hex({&old, 1}) + " 33");
}

TEST_CASE("faults: a NACKed transfer changes nothing") {
  FaultySensor sensor;
  for (const auto& [name, result] : {std::pair{"fault.address_nack", "address-nack"},
                                     {"fault.data_nack", "data-nack"},
                                     {"fault.unplugged", "address-nack"},
                                     {"fault.stuck_bus", "stuck-bus"}}) {
    sensor.set(name + std::string("=1"));
    CHECK(sensor.i2c(0x61, "07 55") == result);
    sensor.set(name + std::string("=0"));
    CHECK(sensor.read_07() == "B0");
  }
}

TEST_CASE("faults: a stretch holds SCL low, and a long one times the adapter out") {
  FaultySensor sensor;
  sensor.set("fault.stretch=1 fault.hold=2ms");
  Capture pins(sensor, "SCL");
  CHECK(sensor.read_07() == "B0");
  CHECK(pins.rises("SCL")[0] - pins.falls("SCL")[0] == 2ms);
  sensor.set("fault.hold=5s");
  CHECK(sensor.read_07() == "stuck-bus");
  sensor.set("fault.stretch=0");
  sensor.wait("5 s");
  CHECK(sensor.read_07() == "B0");
}

TEST_CASE("faults: I2C data is corrupted in either direction") {
  FaultySensor sensor;
  sensor.set("fault.corrupt=1 fault.way=to-host");
  CHECK(std::popcount(parse_bytes(sensor.read_07())[0] ^ 0xB0U) == 1);
  sensor.set("fault.way=to-device");
  CHECK(sensor.read_07() != "B0");
}

}  // namespace
}  // namespace camsim::test
