#include "tests/fuzz/support/sensor_bench.hpp"

#include <optional>
#include <utility>

#include "tests/fuzz/support/studio.hpp"

namespace camsim::fuzz {

SensorBench::SensorBench(const sc_module_name& name) : Module(name) {
  for (OpenDrainPin* pin : {&sensor.SCL, &eeprom_.SCL, &host_.SCL}) (*pin)(scl_);
  for (OpenDrainPin* pin : {&sensor.SDA, &eeprom_.SDA, &host_.SDA}) (*pin)(sda_);
  sensor.XRESET(out_of_reset_);
  sensor.XSLV(as_master_);
  sensor.PDWN(powered_down);
  sensor.VRESET(frame_reset);
  at_start_and_on({pulled_}, [this] {
    scl_.write(scl_low_ ? sc_dt::SC_LOGIC_0 : sc_dt::SC_LOGIC_Z);
    sda_.write(sda_low_ ? sc_dt::SC_LOGIC_0 : sc_dt::SC_LOGIC_Z);
  });
}

SensorBench& SensorBench::fresh() {
  static SensorBench& bench = *new SensorBench("bench");
  bench.out_of_reset_.write(false);
  bench.powered_down.write(false);
  bench.frame_reset.write(false);
  run(1us);
  bench.pull(false, false);
  run(100ms);  // For a load that the last case left unfinished.
  bench.clear_bus();
  run(5ms);
  bench.cells.load(Bytes(I2cEeprom::size, EepromCells::blank));
  bench.transfer({{eeprom_address, false, {0}}});
  bench.reset(false);
  return bench;
}

I2cTransfer SensorBench::transfer(std::vector<I2cMessage> messages) {
  std::optional<I2cTransfer> result;
  host_.submit({std::move(messages)}, [&](const I2cTransfer& done) { result = done; });
  const Time limit = now() + 1s;
  for (Time step = 25us; !result; step += step / 8) {
    require(now() < limit, "every transfer ends");
    run(step);
  }
  return *result;
}

void SensorBench::pull(bool scl_low, bool sda_low) {
  scl_low_ = scl_low;
  sda_low_ = sda_low;
  pulled_.notify(sc_core::SC_ZERO_TIME);
  run(1us);
}

void SensorBench::clear_bus() {
  pull(false, false);
  for (int n = 0; n < 9 && !is_high(sda_.read()); ++n) {
    pull(true, false);
    pull(false, false);
  }
  pull(false, true);
  pull(false, false);
}

void SensorBench::reset(bool from_eeprom) {
  as_master_.write(from_eeprom);
  for (const bool level : {false, true}) {
    out_of_reset_.write(level);
    run(1us);
  }
}

void SensorBench::film(Draws draws) {
  using namespace imaging;
  sensor.outputs().catch_up();
  dress_world(sensor.world(), draws, now());
  int frames = 0;
  const int handle =
      watch_frames(sensor.video(), draws.below(2) == 0 ? planes_form : stream_form, now(), frames);
  for (const bool level : {false, true}) {
    frame_reset.write(level);
    run(1us);
  }
  const Time end = sensor.imager().frame_end();
  run((end - now()) / 300 * draws.below(300));
  sensor.outputs().steady_until(~PinMask{0});
  run(end - now() + 1us);
  sensor.outputs().catch_up();
  sensor.video().remove(handle);
  require(frames == (sensor.released_pins() == 0 ? 1 : 0),
          "the sensor gives a frame unless its outputs are released");
}

}  // namespace camsim::fuzz
