#include "sim/boards/mcb100/mcb100_board.hpp"

#include <fmt/core.h>

#include <memory>

#include "models/common/shared_rules.hpp"
#include "models/imaging/assumptions.hpp"
#include "models/mcb100/assumptions.hpp"
#include "models/mcb100/corrections.hpp"
#include "models/mcb100/packets.hpp"
#include "models/mcb100/rules.hpp"
#include "sim/boards/parts/drive_pin_specs.hpp"
#include "sim/boards/parts/world_settings.hpp"

namespace camsim {
namespace {

constexpr PinSpec mcb100_vd[] = {line_rate(
    "VD", mcb100::vd_pin, "falls at the start of each field; with VDBUSY, it is SCSBUSY")};

std::string mcb100_overwrite_remedy(const Field& field) {
  const std::string& name = field.name;
  if (name == "AGCCONT" || name.starts_with("SHT")) return "set AE=1 as well";
  if (name.starts_with("WB")) return "set AWB=1 as well";
  return name.find("HUE") != std::string::npos ? "set CONHUE=0 as well" : "set CONGAIN=0 as well";
}

}  // namespace

Mcb100Board::Mcb100Board(const sc_module_name& name, const BoardContext& context)
    : Board(name),
      camera_("camera", context.constants, context.seed),
      power_(add_input(camera_.POWER, true, "the 5 V supply: the module has no reset pin")) {
  add_outputs(camera_.outputs(),
              drive_pin_specs(mask_of(drive::HD, drive::SYNC, drive::XSG1, drive::XSUB)));
  add_outputs(camera_.outputs(), mcb100_vd);
  const SerialBus serial = wire_host();
  add_world_settings(names_, context, camera_.world(), [this] { catch_up(); });
  add_lens();
  names_.add_registers(
      camera_.parameters(),
      {.address_name = mcb100_address_name,
       .get = [this](Bits bits) { return camera_.parameters().get(bits); },
       .set = [this](Bits bits, int value) { camera_.set_parameter(bits, value); }});
  describe(make_description(serial));
  add_probes();
}

BoardDescription Mcb100Board::make_description(const SerialBus& serial) {
  const auto signal = [this] {
    return VideoSignal::analogue(raster(), mcb100::ccd, camera_.scanning());
  };
  return {
      .main_chip = &camera_,
      .raster = [] { return mcb100::raster; },
      .supply = {.restart = [this] { pulse_low(power_); },
                 .ready = [this] { return camera_.ready(); },
                 .power =
                     [this](bool on) {
                       if (!on) camera_.lose_supply();
                       hold_low(power_, !on);
                     }},
      .pins = {.line_sync = pin("HD"), .field_sync = pin("VD")},
      .buses = {.serial = serial, .protocol = &protocol_},
      .video = Video{.output = &camera_.video(),
                     .signal = signal,
                     .forms = imaging::planes_form | imaging::composite_form,
                     .settling_time = [] { return 15s; }},
      .storage = Storage{&camera_.eeprom(), [this] { return camera_.storing(); }},
      .probes = {.exposure = Probe{"seconds of light in the last readout",
                                   [this] { return camera_.exposure_seconds(); }},
                 .gain = Probe{"from CCDOUT to SHOUT, in dB",
                               [this] { return camera_.gain_decibels(); }},
                 .field = Probe{"fields begun since power-on",
                                [this] { return static_cast<double>(camera_.field()); }}},
      .ccd = [this] { return CcdState::of(camera_.camera(), camera_.world(), camera_.outputs()); },
      .overwrite_remedy = mcb100_overwrite_remedy,
  };
}

SerialBus Mcb100Board::wire_host() {
  SerialBus serial = add_serial(host_, camera_.SI, camera_.SO);
  host_.uart.set_format(mcb100::baud);
  host_.device_baud = [] { return mcb100::baud; };
  host_.device_busy = [this] { return camera_.talking(); };
  // The module sees only garbage, but the board knows why.
  on("check_baud", {host_.uart.all_sent()}, [this] {
    constexpr int tolerance = mcb100::baud / 25;
    if (std::abs(host_.uart.baud() - mcb100::baud) > tolerance)
      report_misuse(mcb100::rule::baud_rate,
                    fmt::format("the host sent at {} baud", host_.uart.baud()));
  });
  return serial;
}

void Mcb100Board::add_lens() {
  camera_.world().optics = [this](std::unique_ptr<imaging::Scene> scene,
                                  const imaging::Canvas& canvas) {
    return through_lens(std::move(scene), canvas, lens_);
  };
  names_.add_choice(
      "lens", "f = 2.9 mm, which takes in the whole scene, or 4.0 mm", {"mcb100", "mcb101"},
      [this] { return lens_.magnification > 1 ? 1 : 0; },
      [this](std::size_t index) {
        catch_up();
        lens_.magnification = index == 1 ? 4.0 / 2.9 : 1;
      });
}

void Mcb100Board::add_probes() {
  names_.add_probe("CCDOUT", "mean volts of signal at the CCD's output",
                   [this] { return camera_.ccd_volts(); });
  names_.add_probe("SHOUT", "the same after the AGC, which can give 2 V",
                   [this] { return camera_.shout_volts(); });
  names_.add_probe("SUBIN", "volts on the CCD's substrate",
                   [this] { return camera_.substrate_volts(); });
  names_.add_probe("sync_level", "IRE of sync in the composite signal",
                   [this] { return camera_.cable_levels().sync; });
  names_.add_probe("burst_level", "IRE of burst, from peak to peak",
                   [this] { return camera_.cable_levels().burst; });
}

BoardType mcb100_board() {
  return {
      .name = "mcb100",
      .summary = "Sony MCB100/101 colour camera module, NTSC; serial port",
      .make = make_board<Mcb100Board>,
      .assumptions = {mcb100::assumptions, imaging::assumptions, imaging::ccd_assumptions},
      .rules = {mcb100::rules, serial_rules, {&shared_rule::register_reserved, 1}},
      .corrections = {mcb100::corrections},
      .commands = mcb100::command_names(),
      .lab = {.settings = {"scene=harbour", "lux=800"},
              .pins = {"HD", "VD", "XSG1", "XSUB"},
              .request = "02 07",
              .controls = {{.setting = "lens",
                            .label = "Lens",
                            .choices = {{"mcb100", "wide, 2.9 mm"}, {"mcb101", "narrow, 4.0 mm"}},
                            .of_the_world = true}}},
      .error_replies = {{"buffer", "full"}}};
}

}  // namespace camsim
