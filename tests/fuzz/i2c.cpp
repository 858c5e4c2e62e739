// The MB86S02's register port and its EEPROM, through proper transfers and through bare edges.
#include "tests/fuzz/support/sensor_bench.hpp"

namespace camsim::fuzz {
namespace {

/// Bit 0 reads. Bits 1 and 2 choose the sensor, the EEPROM, or the address in the next byte.
I2cMessage take_i2c_message(Case& input, Byte kind) {
  const int address = (kind & 4) != 0   ? input.byte() & 0x7F
                      : (kind & 2) != 0 ? SensorBench::eeprom_address
                                        : SensorBench::sensor_address;
  const std::size_t count = input.byte() % 32;
  if ((kind & 1) != 0) return {address, true, Bytes(count)};
  const ByteView data = input.bytes(count);
  return {address, false, {data.begin(), data.end()}};
}

void transfer_on_bus(SensorBench& bench, Case& input) {
  std::vector<I2cMessage> messages;
  for (bool more = true; more && messages.size() < 4;) {
    const Byte kind = input.byte();
    messages.push_back(take_i2c_message(input, kind));
    more = (kind & 8) != 0;
  }
  const I2cTransfer result = bench.transfer(messages);
  for (const I2cMessage& message : messages) {
    require(result.status != I2cStatus::ok || message.address == SensorBench::sensor_address ||
                message.address == SensorBench::eeprom_address,
            "nobody answers another address");
  }
}

/// A start, and bits with no regard for who else drives SDA.
void clock_bits(SensorBench& bench, ByteView bytes, int left_out) {
  bench.pull(false, true);
  for (int n = 0; n < 9 * std::ssize(bytes) - left_out; ++n) {
    const bool low = n % 9 < 8 && (bytes[n / 9] << n % 9 & 0x80) == 0;
    bench.pull(true, low);
    bench.pull(false, low);
  }
}

void act_on_bus(SensorBench& bench, Case& input) {
  enum { transfer, edges, bits, rest, pins, restart, scribble, kinds };
  switch (input.byte() % kinds) {
    case transfer:
      transfer_on_bus(bench, input);
      break;
    case edges:
      for (const Byte byte : input.bytes(input.byte() % 16)) {
        for (int n = 0; n < 8; n += 2) bench.pull((byte >> n & 1) != 0, (byte >> n & 2) != 0);
      }
      bench.clear_bus();
      break;
    case bits: {
      const Byte shape = input.byte();
      clock_bits(bench, input.bytes(shape % 8), shape >> 4);
      bench.clear_bus();
      break;
    }
    case rest:
      // Powered down, so that the time costs no pixels.
      bench.powered_down.write(true);
      SensorBench::run(100us * input.byte());
      bench.powered_down.write(false);
      SensorBench::run(1us);
      break;
    case pins: {
      const Byte levels = input.byte();
      bench.powered_down.write((levels & 1) != 0);
      bench.frame_reset.write((levels & 2) != 0);
      SensorBench::run(1us);
      break;
    }
    case restart:
      bench.reset(input.byte() % 2 != 0);
      break;
    default:
      Draws draws(input.byte());
      for (int address = 0; address < mb86s02::register_count; ++address) {
        if (draws.below(2) == 0) bench.sensor.store(address, draws.odd_byte());
      }
  }
}

/// Whatever came before, both devices answer once the bus is cleared, and keep what they are given.
void check_bus_recovery(SensorBench& bench, Draws draws) {
  const auto write_and_read = [&](int device, Byte address, Byte value) {
    bench.transfer({{device, false, {address, value}}});
    if (device == SensorBench::eeprom_address) SensorBench::run(5ms);
    const I2cTransfer read = bench.transfer({{device, false, {address}}, {device, true, Bytes(1)}});
    require(read.status == I2cStatus::ok, "the bus recovers", to_string(read.status));
    return read.messages[1].data[0];
  };
  bench.powered_down.write(true);
  SensorBench::run(200ms);
  bench.clear_bus();
  SensorBench::run(5ms);
  const Byte value = draws.odd_byte();
  require(write_and_read(SensorBench::eeprom_address, draws.odd_byte(), value) == value,
          "the EEPROM reads back");

  bench.powered_down.write(false);
  const auto address = static_cast<Byte>(draws.below(mb86s02::register_count));
  const Byte read = write_and_read(SensorBench::sensor_address, address, value);
  require(((read ^ value) & read_write_bits(bench.sensor.registers(), address)) == 0,
          "a register reads back", Bytes{address, value, read});
}

}  // namespace

void fuzz_i2c(Case& input) {
  SensorBench& bench = SensorBench::fresh();
  // The sensor scans while the bus is busy, and its pixels are what a case costs.
  for (const Time end = now() + 40ms; !input.ended() && now() < end;) act_on_bus(bench, input);
  check_bus_recovery(bench, input.draws());
  if (input.one_in(64)) bench.film(input.draws());
}

}  // namespace camsim::fuzz
