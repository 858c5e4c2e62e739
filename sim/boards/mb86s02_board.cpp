#include "sim/boards/mb86s02_board.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace camsim {

Mb86s02Board::Mb86s02Board(const sc_module_name& name, const BoardContext& context)
    : Board(name),
      sensor_("sensor", context.constants),
      xreset_(add_input(sensor_.XRESET, true, "0 resets the sensor")) {
  add_input(sensor_.PDWN, false, "1 powers the sensor down; its registers are kept");
  add_input(sensor_.XSLV, false, "1 at reset loads the registers from the EEPROM");
  eeprom_.A0(add_input(sensor_.MSEL1, false, "the EEPROM is at 50h (0) or 51h (1)"));
  add_input(sensor_.MSEL2, false, "the sensor is at 61h (0) or 60h (1)");
  sensor_.XMM(add_wire("XMM", Direction::output, "low while the sensor is the bus master"));
  wire_bus();

  eeprom_.set_fitted(context.has_eeprom_image);
  names_.add_number(
      "eeprom_fitted", "1: the EEPROM is on the bus, as it is with --eeprom", {0, 1, true},
      [this] { return eeprom_.fitted(); },
      [this](double fitted) { eeprom_.set_fitted(fitted != 0); });

  mb86s02::Registers& registers = sensor_.registers();
  names_.add_registers(registers,
                       {.address_name = [](int address) { return fmt::format("{:02X}h", address); },
                        .get = [&registers](Bits bits) { return registers.get(bits); },
                        .set =
                            [&registers](Bits bits, int value) {
                              const unsigned rest = registers.byte(bits.address) & ~bits.mask();
                              registers.host_write(bits.address,
                                                   rest | (value << bits.lsb & bits.mask()));
                            }});
}

void Mb86s02Board::wire_bus() {
  OpenDrainWire& scl = add_open_drain("SCL", "I2C clock; setting it to 0 holds it low");
  OpenDrainWire& sda = add_open_drain("SDA", "I2C data; setting it to 0 holds it low");
  for (OpenDrainPin* pin : {&sensor_.SCL, &eeprom_.SCL, &host_.master.SCL}) pin->bind(scl);
  for (OpenDrainPin* pin : {&sensor_.SDA, &eeprom_.SDA, &host_.master.SDA}) pin->bind(sda);
  names_.add_number(
      "i2c_hertz", "the host's SCL rate", {1000, 400'000, true}, [this] { return host_.hertz; },
      [this](double hertz) { host_.master.set_rate(host_.hertz = static_cast<int>(hertz)); });
  static constexpr std::array nack_errors{ENXIO, EREMOTEIO, EIO};
  names_.add_choice(
      "i2c_nack", "the host adapter's error when no device answers", {"ENXIO", "EREMOTEIO", "EIO"},
      [this] {
        return std::ranges::find(nack_errors, host_.address_nack_error) - nack_errors.begin();
      },
      [this](std::size_t index) { host_.address_nack_error = nack_errors[index]; });
}

}  // namespace camsim
