#include "sim/boards/ss11x/ss11x_board.hpp"

#include <fmt/core.h>

#include "models/common/shared_rules.hpp"
#include "models/cxd4103/assumptions.hpp"
#include "models/cxd4103/controls.hpp"
#include "models/cxd4103/corrections.hpp"
#include "models/cxd4103/decoding.hpp"
#include "models/cxd4103/firmware/port_drivers.hpp"
#include "models/cxd4103/rules.hpp"
#include "models/cxd4103/timing/pixel_clocks.hpp"
#include "models/imaging/assumptions.hpp"
#include "models/imaging/scene/iris_lens.hpp"
#include "sim/boards/parts/drive_pin_specs.hpp"
#include "sim/boards/parts/world_settings.hpp"

namespace camsim {

using namespace cxd4103;

namespace {

constexpr PinSpec ss11x_outputs[] = {
    pixel_rate("XSHP", XSHP, "its rise samples the CCD's empty output node"),
    pixel_rate("XSHD", XSHD, "its rise samples the pixel"),
    pixel_rate("XRS", XRS, "resamples the difference"),
    pixel_rate("DCK", DCK, "clock of the digital video, with DIFON"),
    line_rate("S1", S1, "see S1IN"),
    line_rate("S2", S2, "see S2SEL"),
    line_rate("S3", S3, "see S3SEL"),
    line_rate("S4", S4, "see S4SEL"),
};
constexpr PinSpec phase_comparator[] = {
    line_rate("PCOMP", PCOMP, "the phase comparator of the line lock, or of the H-PLL")};

}  // namespace

Ss11xBoard::Ss11xBoard(const sc_module_name& name, const BoardContext& context)
    : Board(name),
      dsp_("dsp", context.constants, context.seed),
      xrst_(add_input(dsp_.XRST, true, "0 resets the CXD4103")),
      wave_former_("wave_former", context.constants) {
  add_outputs(dsp_.outputs(), drive_pin_specs(mask_of_range(drive::HD, drive::XSUB) |
                                              mask_of_range(drive::H1, drive::RG)));
  add_outputs(dsp_.outputs(), ss11x_outputs);
  wire_mains();
  const SerialBus serial = wire_host();
  wire_eeprom();
  wire_ports();
  add_world_settings(names_, context, dsp_.world(), [this] {
    catch_up();
    wave_former_.retune();
  });
  names_.add_registers(dsp_.parameters(),
                       {.address_name = ss11x_address_name,
                        .get = [this](Bits bits) { return dsp_.parameters().get(bits); },
                        .set = [this](Bits bits, int value) { dsp_.set_parameter(bits, value); }});
  describe(make_description(serial));
  add_probes();
  on("drive_lens", {dsp_.field_began()}, [this] { drive_lens(); });
}

BoardDescription Ss11xBoard::make_description(const SerialBus& serial) {
  std::vector<BoardPin> ports;
  for (const InputPin& port : dsp_.P) ports.push_back(pin(port.basename()));
  const auto signal = [this] {
    return VideoSignal::analogue(raster(), dsp_.mode().ccd, dsp_.camera() != nullptr);
  };
  const auto exposure = [this] { return dsp_.timer() ? to_seconds(dsp_.timer()->exposure()) : 0; };
  return {
      .main_chip = &dsp_,
      .raster = [this] { return dsp_.mode().raster(); },
      .supply = {.restart = [this] { pulse_low(xrst_); },
                 .ready = [this] { return dsp_.ready(); },
                 .power =
                     [this](bool on) {
                       if (!on) dsp_.lose_supply();
                       hold_low(xrst_, !on);
                     }},
      .pins = {.line_sync = pin("HD"),
               .field_sync = pin("VD"),
               .ports = ports,
               .released = [this] { return released_clocks(); },
               .two_way_outputs = [this] { return dsp_.two_way_outputs(); }},
      .buses = {.serial = serial,
                .spi = &microcomputer_,
                .spi_pins = SpiPins{pin("XCS"), pin("SCK"), pin("SI"), pin("SO")},
                .protocol = &protocol_},
      .video = Video{.output = &dsp_.video(),
                     .signal = signal,
                     .forms = imaging::planes_form | imaging::stream_form | imaging::composite_form,
                     .settling_time = [] { return 4s; }},
      .storage = Storage{&cells_, [this] { return dsp_.storing(); }},
      .probes = {.exposure = Probe{"seconds of light in the last readout", exposure},
                 .gain = Probe{"of the CXA2096N, in dB",
                               [this] { return front_end_decibels(dsp_.parameters()); }},
                 .field = Probe{"fields begun since reset",
                                [this] { return static_cast<double>(dsp_.field()); }},
                 .line = Probe{"the line of the frame, from 1",
                               [this] { return dsp_.timer() ? dsp_.timer()->line() : 1; }}},
      .ccd = [this] { return CcdState::of(dsp_.camera(), dsp_.world(), dsp_.outputs()); },
      .overwrite_remedy = [this](const Field& field) { return overwrite_remedy(field); },
  };
}

PinMask Ss11xBoard::released_clocks() {
  const PixelClocks clocks(dsp_.parameters());
  PinMask released = 0;
  for (const PixelClock& clock : clocks.all()) released |= clock.released ? mask_of(clock.pin) : 0;
  return released;
}

void Ss11xBoard::add_probes() {
  names_.add_probe("ccd_level", "mean volts of signal at the CCD's output",
                   [this] { return dsp_.ccd_volts(); });
  names_.add_probe("iris", "share of the light that the iris lets through",
                   [this] { return dsp_.world().light.lighting().iris; });
  for (int channel = 0; channel < 3; ++channel) {
    add_voltage(fmt::format("EVR{}", channel), "volts; --pins can name it for a trace",
                {dsp_.field_began(), dsp_.parameters_set()},
                [=, this] { return evr_volts(channel); });
  }
}

double Ss11xBoard::evr_volts(int channel) {
  const Parameters& p = dsp_.parameters();
  const bool standby[] = {p.is("EVR0STB"), p.is("EVR1STB"), p.is("EVR2STB")};
  return standby[channel] ? 0 : 3.3 * p.get("AGCCNT", channel) / 255;
}

/// The lens has a servo iris, which stands open unless MIRIS calls for it. It sees the CCD's level
/// through an amplifier whose gain is 1 with EVR1 at half scale.
void Ss11xBoard::drive_lens() {
  imaging::Light& light = dsp_.world().light;
  if (!dsp_.parameters().is("MIRIS")) return open_iris_lens(light, now());
  drive_iris_lens(light, now(),
                  dsp_.camera()->ccd_millivolts() * evr_volts(1) / (3.3 * 0x80 / 255));
}

void Ss11xBoard::wire_mains() {
  Wire& s0 = add_two_way(dsp_.S0, S0, true, "the line lock's reference, or DHD: see S0IN");
  add_outputs(dsp_.outputs(), phase_comparator);
  reserve_wire_bit();  // For PCOMP.
  names_.add_number(
      "vcxo_ppm", "the error of the VCXO that the H-PLL pulls", {-1000, 1000},
      [this] { return dsp_.vcxo_ppm(); }, [this](double ppm) { dsp_.vcxo_ppm() = ppm; });
  names_.add_switch(
      "wave_former", "1: S0 gets the mains as a square wave, whenever that is not 0",
      [this] { return wave_former_on_; },
      [this](bool on) {
        wave_former_on_ = on;
        wave_former_.retune();
      });
  wave_former_.drive(s0,
                     [this] { return wave_former_on_ ? dsp_.world().light.lighting().mains : 0; });
}

SerialBus Ss11xBoard::wire_host() {
  add_input(dsp_.SIFSEL, true, "at reset, chooses RS-232C (1) or the microcomputer port (0)");
  SerialBus serial = add_serial(host_, dsp_.SI, dsp_.SO);
  host_.device_baud = [this] { return dsp_.serial_port().uart.baud(); };
  host_.device_busy = [this] { return dsp_.serial_port().busy(); };

  microcomputer_.XCS(add_input(dsp_.XCS, true, "low during a microcomputer's packet"));
  microcomputer_.SCK(add_input(dsp_.SCK, true, "the microcomputer's clock"));
  microcomputer_.MOSI(wire("SI"));
  microcomputer_.MISO(wire("SO"));
  microcomputer_.longest_processing = 3ms + dsp_.mode().raster().lines(3);
  // As a microcomputer that watches VD would.
  microcomputer_.next_opening = [this](Time length) {
    const ShutterTimer* timer = dsp_.timer();
    if (timer == nullptr) return now();
    const Time start =
        now() + length < timer->next_field() ? timer->field_start() : timer->next_field();
    return std::max(now(), start + raster().lines(3));
  };
  return serial;
}

void Ss11xBoard::wire_eeprom() {
  const auto link = [this](OutputPin& from, InputPin& to, const char* name, const char* purpose) {
    Wire& between = add_wire(name, Direction::output, purpose);
    from(between);
    to(between);
  };
  link(dsp_.CSROM, eeprom_.XCS, "CSROM", "selects the EEPROM, active low");
  link(dsp_.CASCK, eeprom_.SK, "CASCK", "clock to the EEPROM");
  link(dsp_.CASO, eeprom_.DI, "CASO", "data to the EEPROM");
  link(eeprom_.DO, dsp_.CASI, "CASI", "data from the EEPROM");
}

void Ss11xBoard::wire_ports() {
  constexpr int first_mode_port = 12;
  constexpr int default_modesel = 6;
  constexpr const char* purposes[] = {
      "AWBMODE bit 0", "AWBMODE bit 1", "AWBMODE bit 2", "CRLESSON",     "BLCOFF", "AEREF",
      "NORMFLC",       "AGCMAX",        "AEME",          "AESHUT",       "MIRROR", "GAMSEL",
      "MODESEL bit 0", "MODESEL bit 1", "MODESEL bit 2", "MODESEL bit 3"};
  for (int n = 0; n < port_count; ++n) {
    const std::string video =
        P0 + n >= first_digital_pin
            ? fmt::format("; with YDSEL, video bit {}", P0 + n - first_digital_pin)
            : "";
    ports_.push_back(
        &add_two_way(dsp_.P[n], P0 + n, is_high(default_modesel << first_mode_port, n),
                     fmt::format("by default the switch for {}{}", purposes[n], video)));
  }

  std::vector<std::string> mode_names;
  mode_names.reserve(modes.size());
  for (const Mode& mode : modes) mode_names.emplace_back(mode.name);
  names_.add_choice(
      "mode", "the CCD and its crystal, strapped on P12-P15", mode_names,
      [this] { return &dsp_.mode() - modes.data(); },
      [this](std::size_t index) {
        for (int bit = 0; bit < 4; ++bit)
          ports_[first_mode_port + bit]->write(is_high(modes[index].modesel, bit));
      });
}

std::string Ss11xBoard::overwrite_remedy(const Field& field) {
  const Parameters& p = dsp_.parameters();
  PortDrivers drivers;
  drivers.configure(p);
  const PortLevels ports = drivers.inputs_for(field.bits, p);
  const Control* control = control_of(field.bits, p);
  if (ports.any() && control == nullptr) {
    std::string pins;
    for (std::size_t n = 0; n < ports.size(); ++n) {
      if (ports[n]) pins += fmt::format("{}P{}", pins.empty() ? "" : ", ", n);
    }
    return fmt::format("use {} instead, or set PDRHOLD=1 as well", pins);
  }
  if (field.name == "CCDLEV") return "set ADJMODE=0x20 as well";
  return fmt::format("set {} as well",
                     control != nullptr && ports.none() ? control->release : "CPUHOLD=1");
}

BoardType ss11x_board() {
  return {
      .name = "ss11x",
      .summary = "Sony SS-11X colour camera, built on the CXD4103; serial port",
      .make = make_board<Ss11xBoard>,
      .assumptions = {cxd4103::assumptions, imaging::assumptions, imaging::ccd_assumptions},
      .rules = {cxd4103::rules, serial_rules, {&shared_rule::register_read_only, 1}},
      .corrections = {cxd4103::corrections},
      .commands = cxd4103::command_names(),
      // The camera finds its own exposure. In dim light that is long enough to be watched.
      .lab = {.settings = {"scene=harbour", "lux=60"},
              .pins = {"HD", "VD", "XSG1", "XSUB", "XV1", "XV2", "XV3", "XV4"},
              .pixel_pins = {"H1", "RG", "XSHP", "XSHD"},
              .request = "05 01 0F 23 02",
              .controls = {{"mode", "Camera type"},
                           {.setting = "vcxo_ppm", .label = "Error of the VCXO", .unit = "# ppm"},
                           {"wave_former", "Feed the mains to the line lock"}}},
      .error_replies = {{"error F0", "wrong length"},
                        {"error F1", "no such command"},
                        {"error F2", "no such category"},
                        {"error F3", "no such byte"},
                        {"error F4", "wrong access"},
                        {"error F5", "EEPROM busy"},
                        {"error FC", "communication"},
                        {"error FD", "timeout"}}};
}

}  // namespace camsim
