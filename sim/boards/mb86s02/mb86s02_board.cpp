#include "sim/boards/mb86s02/mb86s02_board.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "models/imaging/assumptions.hpp"
#include "models/mb86s02/assumptions.hpp"
#include "models/mb86s02/commands.hpp"
#include "sim/boards/catalogue.hpp"
#include "sim/boards/parts/world_settings.hpp"

namespace camsim {
namespace {

constexpr PinSpec mb86s02_outputs[] = {
    pixel_rate("PCLK", mb86s02::PCLK, "one cycle for each byte; sample as it rises"),
    line_rate("HD", mb86s02::HD, "high in each line's blanking"),
    line_rate("VD", mb86s02::VD, "high between frames"),
    line_rate("AVH", mb86s02::AVH, "high while D0-D7 carry pixels"),
    line_rate("AVF", mb86s02::AVF, "high in the lines of the picture"),
    pixel_rate("D0", mb86s02::D0, "video data, least significant"),
    pixel_rate("D1", mb86s02::D0 + 1, "video data"),
    pixel_rate("D2", mb86s02::D0 + 2, "video data"),
    pixel_rate("D3", mb86s02::D0 + 3, "video data"),
    pixel_rate("D4", mb86s02::D0 + 4, "video data"),
    pixel_rate("D5", mb86s02::D0 + 5, "video data"),
    pixel_rate("D6", mb86s02::D0 + 6, "video data"),
    pixel_rate("D7", mb86s02::D7, "video data, most significant"),
};

constexpr PinSpec mb86s02_master_pin[] = {
    line_rate("XMM", mb86s02::XMM, "the same pin as AVF; low while the sensor is the bus master")};

}  // namespace

Mb86s02Board::Mb86s02Board(const sc_module_name& name, const BoardContext& context)
    : Board(name),
      sensor_("sensor", context.constants, context.seed),
      xreset_(add_input(sensor_.XRESET, true, "0 resets the sensor")) {
  add_input(sensor_.PDWN, false, "1 powers the sensor down; its registers are kept");
  add_input(sensor_.VRESET, false, "its rise starts a new frame");
  add_input(sensor_.XSLV, false, "1 at reset loads the registers from the EEPROM");
  eeprom_.A0(add_input(sensor_.MSEL1, false, "the EEPROM is at 50h (0) or 51h (1)"));
  add_input(sensor_.MSEL2, false, "the sensor is at 61h (0) or 60h (1)");
  if (sensor_.imager().xmm_is_avf()) {
    add_outputs(sensor_.outputs(), mb86s02_master_pin);
  } else {
    // The fingerprints of recordings from before that have it among the wires.
    sensor_.XMM(add_wire("XMM", Direction::output, "low while the sensor is the bus master"));
  }
  wire_bus();
  add_outputs(sensor_.outputs(), mb86s02_outputs);
  eeprom_.set_fitted(context.has_eeprom_image);
  add_names();
}

std::optional<VideoSignal> Mb86s02Board::video_signal() {
  const auto [width, height] = mb86s02::picture_size(sensor_.registers());
  const bool drives_pins = sensor_.imager().running() && sensor_.imager().released_pins() == 0;
  VideoSignal signal = VideoSignal::digital(raster(), width, height, drives_pins);
  signal.full_range = sensor_.registers().is("MD2.YUV");
  return signal;
}

void Mb86s02Board::fit_oscillator(std::int64_t hertz) {
  sensor_.set_oscillator(static_cast<int>(hertz));
  constexpr Bits restart = mb86s02::Registers::Name("IDR.RESTART").bits();
  if (now() == 0s)
    sensor_.store(restart.address, sensor_.registers().byte(restart.address) | restart.mask());
}

void Mb86s02Board::add_names() {
  add_world_settings(names_, sensor_.world(), [this] { catch_up(); });
  names_.add_number(
      "OSCIN", "the oscillator, in hertz",
      {clock_pin().lowest_hertz, clock_pin().highest_hertz, true},
      [this] { return sensor_.imager().oscillator(); },
      [this](double hertz) { sensor_.set_oscillator(static_cast<int>(hertz)); });
  names_.add_probe("exposure", "seconds of light in the row that was read last",
                   [this] { return to_seconds(sensor_.imager().exposure_time()); });
  names_.add_probe("gain", "of the video amplifier, in dB",
                   [this] { return sensor_.imager().gain_decibels(); });
  names_.add_probe("field", "frames begun since the first",
                   [this] { return static_cast<double>(sensor_.imager().frame()); });
  names_.add_switch(
      "eeprom_fitted", "1: the EEPROM is on the bus, as it is with --eeprom",
      [this] { return eeprom_.fitted(); }, [this](bool fitted) { eeprom_.set_fitted(fitted); });

  names_.add_registers(sensor_.registers(),
                       {.address_name = [](int address) { return fmt::format("{:02X}h", address); },
                        .get = [this](Bits bits) { return sensor_.registers().get(bits); },
                        .set =
                            [this](Bits bits, int value) {
                              const unsigned rest =
                                  sensor_.registers().byte(bits.address) & ~bits.mask();
                              sensor_.store(bits.address, rest | (value << bits.lsb & bits.mask()));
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

BoardType mb86s02_board() {
  return {.name = "mb86s02",
          .summary = "Fujitsu MB86S02 CIF sensor and its EEPROM; I2C",
          .make = make_board<Mb86s02Board>,
          .assumptions = {mb86s02::assumptions, imaging::assumptions},
          .rule_prefixes = {"register.", "eeprom."},
          .commands = {mb86s02::read_command, mb86s02::write_command}};
}

}  // namespace camsim
