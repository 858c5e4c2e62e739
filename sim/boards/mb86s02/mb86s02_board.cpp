#include "sim/boards/mb86s02/mb86s02_board.hpp"

#include <fmt/core.h>

#include "models/common/shared_rules.hpp"
#include "models/imaging/assumptions.hpp"
#include "models/mb86s02/assumptions.hpp"
#include "models/mb86s02/commands.hpp"
#include "models/mb86s02/corrections.hpp"
#include "models/mb86s02/rules.hpp"
#include "sim/boards/parts/world_settings.hpp"

namespace camsim {
namespace {

constexpr double slowest_oscillator = 8e6;
constexpr double fastest_oscillator = 20e6;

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
    add_output(sensor_.XMM, "low while the sensor is the bus master");
  }
  const I2cBus bus = add_i2c(host_, {{sensor_.SCL, sensor_.SDA}, {eeprom_.SCL, eeprom_.SDA}});
  add_outputs(sensor_.outputs(), mb86s02_outputs);
  host_.memories = {{0x50, "EEPROM"}, {0x51, "EEPROM"}};
  eeprom_.set_fitted(context.has_eeprom_image);
  add_world_settings(names_, context, sensor_.world(), [this] { catch_up(); });
  add_oscillator_and_eeprom_settings();
  add_registers();
  describe(make_description(bus));
}

BoardDescription Mb86s02Board::make_description(const I2cBus& bus) {
  std::vector<BoardPin> data;
  for (const char* name : {"D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7"})
    data.push_back(pin(name));
  const auto exposure = [this] { return to_seconds(sensor_.imager().exposure_time()); };
  const auto frame = [this] { return static_cast<double>(sensor_.imager().frame()); };
  return {
      .main_chip = &sensor_,
      .raster = [this] { return sensor_.imager().raster(); },
      .supply = {.restart = [this] { pulse_low(xreset_); },
                 .ready = [this] { return !sensor_.loading(); },
                 .power = [this](bool on) { hold_low(xreset_, !on); }},
      .pins = {.line_sync = pin("HD"),
               .field_sync = pin("VD"),
               .active_video = pin("AVH"),
               .video_data = data,
               .released = [this] { return sensor_.released_pins(); }},
      .buses = {.i2c = bus, .one_cable = true, .protocol = &protocol_},
      .video = Video{.output = &sensor_.video(),
                     .signal = [this] { return signal_on_pins(); },
                     .forms = imaging::planes_form | imaging::stream_form,
                     .settling_time = [this] { return raster().fields(45); }},
      .storage = Storage{&cells_},
      .oscillator = Oscillator{.pin = "OSCIN",
                               .edges_that_count = 1,
                               .lowest_hertz = slowest_oscillator,
                               .highest_hertz = fastest_oscillator,
                               .in_use = [this] { return sensor_.imager().oscillator_in_use(); },
                               .fit = [this](std::int64_t hertz) { fit_oscillator(hertz); }},
      .probes = {.exposure = Probe{"seconds of light in the row that was read last", exposure},
                 .gain = Probe{"of the video amplifier, in dB",
                               [this] { return sensor_.imager().gain_decibels(); }},
                 .field = Probe{"frames begun since the first", frame}},
  };
}

VideoSignal Mb86s02Board::signal_on_pins() {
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

void Mb86s02Board::add_oscillator_and_eeprom_settings() {
  names_.add_number(
      "OSCIN", "the oscillator, in hertz", {slowest_oscillator, fastest_oscillator, true},
      [this] { return sensor_.imager().oscillator(); },
      [this](double hertz) { sensor_.set_oscillator(static_cast<int>(hertz)); });
  names_.add_switch(
      "eeprom_fitted", "1: the EEPROM is on the bus, as it is with --eeprom",
      [this] { return eeprom_.fitted(); }, [this](bool fitted) { eeprom_.set_fitted(fitted); });
}

void Mb86s02Board::add_registers() {
  names_.add_registers(sensor_.registers(),
                       {.address_name = mb86s02_address_name,
                        .get = [this](Bits bits) { return sensor_.registers().get(bits); },
                        .set =
                            [this](Bits bits, int value) {
                              const unsigned rest =
                                  sensor_.registers().byte(bits.address) & ~bits.mask();
                              sensor_.store(bits.address, rest | (value << bits.lsb & bits.mask()));
                            }});
}

BoardType mb86s02_board() {
  LabControl oscillator{"OSCIN", "Oscillator"};
  for (const double megahertz : {8.0, 9.0, 12.0, 13.5, 18.0, 20.0})
    oscillator.choices.push_back({1e6 * megahertz, fmt::format("{:g} MHz", megahertz)});
  return {.name = "mb86s02",
          .summary = "Fujitsu MB86S02 CIF sensor and its EEPROM; I2C",
          .make = make_board<Mb86s02Board>,
          .assumptions = {mb86s02::assumptions, imaging::assumptions},
          .rules = {mb86s02::rules, register_rules, eeprom_rules, i2c_rules},
          .corrections = {mb86s02::corrections},
          .commands = {mb86s02::read_command, mb86s02::write_command},
          .i2c_registers = mb86s02::table::fields,
          .lab = {.settings = {"scene=harbour", "lux=400"},
                  .pins = {"VD", "HD", "AVF", "AVH", "PCLK"},
                  .pixel_pins = {"PCLK"},
                  .request = "07",
                  .i2c_address = 0x61,
                  .controls = {oscillator, {"eeprom_fitted", "The EEPROM is fitted"}}}};
}

}  // namespace camsim
