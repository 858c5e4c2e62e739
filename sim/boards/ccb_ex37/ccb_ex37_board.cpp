#include "sim/boards/ccb_ex37/ccb_ex37_board.hpp"

#include <cmath>

#include "models/ccb_ex37/assumptions.hpp"
#include "models/ccb_ex37/corrections.hpp"
#include "models/ccb_ex37/decoding.hpp"
#include "models/ccb_ex37/rules.hpp"
#include "models/common/shared_rules.hpp"
#include "models/imaging/assumptions.hpp"
#include "sim/boards/parts/drive_pin_specs.hpp"
#include "sim/boards/parts/world_settings.hpp"

namespace camsim {

CcbEx37Board::CcbEx37Board(const sc_module_name& name, const BoardContext& context)
    : Board(name),
      camera_("camera", context.constants, context.seed),
      power_(add_input(camera_.POWER, true, "0 switches the camera off")) {
  add_outputs(camera_.outputs(), drive_pin_specs(mask_of_range(drive::HD, drive::XSUB)));
  const SerialBus serial = wire_host();
  wire_references();
  add_settings(context);
  names_.add_registers(
      camera_.registers(),
      {.address_name = ccb_ex37::register_at,
       .get = [this](Bits bits) { return camera_.registers().get(bits); },
       .set = [this](Bits bits, int value) { camera_.set_register(bits, value); }});
  describe(make_description(serial));
  add_probes();
}

BoardDescription CcbEx37Board::make_description(const SerialBus& serial) {
  const auto signal = [this] {
    return VideoSignal::analogue(raster(), camera_.ccd(), camera_.scanning());
  };
  return {
      .main_chip = &camera_,
      .raster = [this] { return camera_.raster(); },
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
                     .settling_time = [] { return 4s; }},
      .storage = Storage{&camera_.eeprom()},
      .probes = {.exposure = Probe{"seconds of light in the last readout",
                                   [this] { return to_seconds(camera_.exposure()); }},
                 .gain = Probe{"in dB", [this] { return 20 * std::log10(camera_.gain()); }},
                 .field = Probe{"fields begun since power-on",
                                [this] { return static_cast<double>(camera_.field()); }}},
      .ccd = [this] { return CcdState::of(camera_.camera(), camera_.world(), camera_.outputs()); },
      .overwrite_remedy = [this](const Field& field) { return overwrite_remedy(field); },
  };
}

/// The cable is crossed. Its handshake lines have the host's names, and its data the camera's.
SerialBus CcbEx37Board::wire_host() {
  SerialBus serial = add_serial(host_, camera_.RXD, camera_.TXD);
  host_.device_baud = [this] { return camera_.baud(); };
  host_.device_busy = [this] { return camera_.busy(); };

  camera_.DSR(add_wire("DTR", Direction::input, "the host's; at 0 the camera gives no answers"));
  camera_.CTS(add_wire("RTS", Direction::input, "the host's; at 0 the camera holds its answers"));
  camera_.DTR(add_wire("DSR", Direction::output, "the host's; answers DTR once power-on is over"));
  camera_.RTS(add_wire("CTS", Direction::output, "the host's; answers RTS unless a write pends"));
  serial.handshake = {.dtr = pin("DTR"), .rts = pin("RTS"), .dsr = pin("DSR"), .cts = pin("CTS")};
  return serial;
}

void CcbEx37Board::wire_references() {
  mains_wave_.drive(add_input(camera_.AC, true, "the line lock's reference; follows `mains`"),
                    [this] { return camera_.world().light.lighting().mains; });
  sync_generator_.drive(
      add_input(camera_.EXT_VD, true, "the other sync modes' reference; follows `genlock`"),
      [this] { return genlock_ ? raster().field_rate().hertz() * (1 + genlock_ppm_ / 1e6) : 0; });
  names_.add_switch(
      "genlock", "1: a sync generator drives EXT_VD", [this] { return genlock_; },
      [this](bool on) {
        genlock_ = on;
        sync_generator_.retune();
      });
  names_.add_number(
      "genlock_ppm", "how much faster than the standard that generator runs", {-100'000, 100'000},
      [this] { return genlock_ppm_; },
      [this](double ppm) {
        genlock_ppm_ = ppm;
        sync_generator_.retune();
      });
}

void CcbEx37Board::add_settings(const BoardContext& context) {
  add_world_settings(names_, context, camera_.world(), [this] {
    catch_up();
    mains_wave_.retune();
  });
  names_.add_number(
      "distance", "metres from the lens to the scene", {0.01, 1e6},
      [this] { return camera_.subject_metres; },
      [this](double metres) { camera_.subject_metres = metres; });
  names_.add_choice(
      "mode", "the CCB-EX37 or the CCB-EX37P", {"ntsc", "pal"},
      [this] { return camera_.is_pal() ? 1 : 0; },
      [this](std::size_t index) {
        camera_.set_pal(index == 1);
        sync_generator_.retune();
      });
}

void CcbEx37Board::add_probes() {
  const ccb_ex37::Lens& lens = camera_.lens();
  names_.add_probe("zoom", "the lens's magnification", [&lens] { return lens.magnification(); });
  names_.add_probe("focus", "dioptres: 1 over the metres at which the lens is focused",
                   [&lens] { return lens.focus_dioptres(); });
  names_.add_probe("iris", "share of the light that the iris lets through",
                   [&lens] { return lens.iris_share(); });
}

std::optional<std::string> CcbEx37Board::overwrite_remedy(const Field& field) const {
  for (const std::string_view prefix : {"PR_", "ONE_SHOT_"}) {
    if (!field.name.starts_with(prefix)) continue;
    const Property* automatic = names_.find("AUTO_" + field.name.substr(prefix.size()));
    if (automatic != nullptr && std::get<double>(automatic->get()) != 0)
      return "set " + automatic->name + "=0 first";
    if (prefix != "PR_") return std::nullopt;
  }
  return "keep to the limits and the modes that the camera offers";
}

BoardType ccb_ex37_board() {
  return {.name = "ccb-ex37",
          .summary = "Sony CCB-EX37 colour camera block with a zoom lens; serial port",
          .make = make_board<CcbEx37Board>,
          .assumptions = {ccb_ex37::assumptions, imaging::assumptions, imaging::ccd_assumptions},
          .rules = {ccb_ex37::rules, serial_rules},
          .corrections = {ccb_ex37::corrections},
          .commands = ccb_ex37::command_names(),
          .lab = {.settings = {"scene=harbour"},
                  .pins = {"HD", "VD", "XSG1", "XSUB", "XV1", "XV2", "XV3", "XV4"},
                  .request = "83 06 00 85",
                  .controls = {{.setting = "distance",
                                .label = "Distance to the scene",
                                .range = {{0.1, 100}},
                                .logarithmic = true,
                                .unit = "# m",
                                .of_the_world = true},
                               {"mode", "Camera type"},
                               {"genlock", "Connect a sync generator"},
                               {.setting = "genlock_ppm",
                                .label = "Its error",
                                .range = {{-5000, 5000}},
                                .unit = "# ppm"}}},
          .error_replies = {{"NAK 20", "reception"},
                            {"NAK 21", "checksum"},
                            {"NAK 22", "no such command"},
                            {"NAK 23", "no such function"},
                            {"NAK 24", "invalid data"},
                            {"NAK 25", "over limit"},
                            {"NAK 26", "no data"},
                            {"PEND", "a write is under way"}}};
}

}  // namespace camsim
