#include "sim/boards/cxd1261/cxd1261_board.hpp"

#include <cmath>
#include <optional>

#include "models/cxd1261/assumptions.hpp"
#include "models/cxd1261/corrections.hpp"
#include "models/cxd1261/rules.hpp"
#include "models/imaging/assumptions.hpp"
#include "sim/base/error.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"
#include "sim/boards/parts/drive_pin_specs.hpp"
#include "sim/boards/parts/pulse_fault_settings.hpp"
#include "sim/boards/parts/world_settings.hpp"

namespace camsim {
namespace {

constexpr double slowest_crystal = 1e6;
constexpr double fastest_crystal = 60e6;

std::int64_t parse_crystal(std::string_view text) {
  const std::string number = lower_case(trim(text));
  const bool in_megahertz = number.ends_with("mhz");
  const double hertz =
      in_megahertz ? 1e6 * parse_number(trim(std::string_view(number).substr(0, number.size() - 3)))
                   : parse_number(text);
  if (hertz != 0 && !(hertz >= slowest_crystal && hertz <= fastest_crystal))
    fail("give 1 to 60 MHz, or 0");
  return std::llround(hertz);
}

std::vector<LabControl> cxd1261_controls() {
  const auto word = [](int value, const char* label) {
    return LabControl::Choice{static_cast<double>(value), label};
  };
  return {
      {"ccd", "CCD model", {{"fast", "row by row (fast)"}, {"charge", "gate by gate"}}},
      {"mosaic", "Colour filters", {{"none", "none"}, {"complementary", "complementary mosaic"}}},
      {.setting = "gamma", .label = "Gamma", .range = {{0.25, 2}}, .logarithmic = true},
      {"crystal",
       "Crystal",
       {{0.0, "as the standard needs"}, {24e6, "24 MHz"}, {27e6, "27 MHz"}, {30e6, "30 MHz"}}},
      {"shutter_word",
       "Serial shutter (PS low, EIA)",
       {word(0x600, "no shutter"), word(0, "flickerless"), word(0x576, "1/125 s"),
        word(0x537, "1/250 s"), word(0x518, "1/500 s"), word(0x508, "1/1000 s"),
        word(0x500, "1/2000 s"), word(0x4FA, "1/10000 s"), word(0x3FE, "2 fields"),
        word(0x3FD, "4 fields"), word(0x3FB, "8 fields")}},
  };
}

}  // namespace

Cxd1261Board::Cxd1261Board(const sc_module_name& name, const BoardContext& context)
    : Board(name),
      chip_("chip", context.constants),
      world_({.f_number = 5.6}, imaging::ccd_wavelengths, context.seed),
      outside_(context.open_outside_drive(drive_pin_specs(imaging::MonoCamera::charge_pins))),
      camera_(context.constants, world_, video_, outside_.get()) {
  add_outputs(chip_.outputs(), drive_pin_specs(~PinMask{0}));
  add_input(chip_.D1, false, "EIA (0) or CCIR (1), from the next frame");
  add_input(chip_.D2, false, "field readout (0) or frame readout (1)");
  add_input(chip_.ENB, true, "0 turns the shutter off");
  add_input(chip_.PS, true, "the shutter is set serially (0) or in parallel (1)");
  sender_.strobe(add_input(chip_.ED0, true, "shutter speed bit 0, or the serial strobe"));
  sender_.clock(add_input(chip_.ED1, true, "shutter speed bit 1, or the serial clock"));
  sender_.data(add_input(chip_.ED2, true, "shutter speed bit 2, or the serial data"));
  add_input(chip_.TRIG, true, "its fall stops XSUB until the next readout");
  add_input(chip_.HTSG, false, "1 holds back XSG1 and XSG2");
  add_input(chip_.EXT, false, "internal (0) or external (1) sync");
  add_input(chip_.HR, true, "its fall resets the line, with external sync");
  add_input(chip_.VR, true, "its fall resets the field, with external sync");
  names_.add_number(
      "shutter_word",
      "sent on ED0-ED2, for PS=0: the load value, plus 400h (high speed), 200h (low speed), "
      "0 (flickerless) or 600h (no shutter)",
      {0, 0xFFF, true}, [this] { return sender_.word(); },
      [this](double word) { sender_.send(static_cast<unsigned>(word)); });
  add_crystal();
  add_camera_settings(context);
  chip_.on_change = video_.on_demand = [this] { camera(); };
  describe(make_description());
}

BoardDescription Cxd1261Board::make_description() {
  const auto restart = [this] {
    chip_.power_cycle();
    if (!outside_) camera_.restart();
  };
  const auto signal = [this] {
    const cxd1261::Generator& generator = chip_.generator();
    return VideoSignal::analogue(generator.timing().raster(), camera_.ccd_type(generator).geometry,
                                 true);
  };
  const auto field = [this] {
    const cxd1261::Generator& generator = chip_.generator();
    return static_cast<double>(generator.field(generator.clock_at(now())));
  };
  return {
      .main_chip = &chip_,
      .raster = [this] { return chip_.generator().timing(chip_.D1.read()).raster(); },
      .supply = {restart},
      .pins = {.line_sync = pin("HD"), .field_sync = pin("VD")},
      .video = Video{.output = &video_,
                     .signal = signal,
                     .forms = imaging::planes_form | imaging::composite_form,
                     // The first field's exposure is cut short by power-on.
                     .settling_time = [this] { return raster().fields(2); }},
      .oscillator = Oscillator{.pin = "CKIN",
                               .edges_that_count = 2,
                               .lowest_hertz = slowest_crystal,
                               .highest_hertz = fastest_crystal,
                               .in_use = [this] { return chip_.generator().timing().clock * 2; },
                               .fit = [this](std::int64_t hertz) { fit_crystal(hertz); }},
      .probes = {.exposure = Probe{"seconds of light in the last readout",
                                   [this] { return to_seconds(camera().exposure()); }},
                 .field = Probe{"fields begun since the first", field},
                 .line = Probe{"the line of the frame, from 1",
                               [this] { return chip_.generator().line(); }}},
      .ccd = [this] { return ccd_state(); },
      .catch_up = [this] { camera(); },
  };
}

void Cxd1261Board::add_crystal() {
  names_.add({"crystal", Property::Kind::setting,
              "hertz at CKIN, such as 27MHz, from the next frame; 0 for the one that D1 calls for",
              [this] { return crystal_hertz_; },
              [this](std::string_view text) -> Action {
                return [this, hertz = parse_crystal(text)] { fit_crystal(hertz); };
              }});
}

void Cxd1261Board::fit_crystal(std::int64_t hertz) {
  crystal_hertz_ = static_cast<double>(hertz);
  chip_.fit_crystal(hertz != 0 ? std::optional(Frequency{hertz}) : std::nullopt);
}

void Cxd1261Board::add_camera_settings(const BoardContext& context) {
  add_world_settings(names_, context, world_, [this] {
    if (now() > 0s) camera().before_change();
  });
  TrailingCamera::Fitting& fitting = camera_.fitting;
  names_.add_choice(
      "ccd", "the level of the CCD's model", {"fast", "charge"},
      [&fitting] { return fitting.charge_level; },
      [this, &fitting](std::size_t index) {
        camera().restart(), fitting.charge_level = index == 1;
      });
  names_.add_choice(
      "mosaic", "the CCD's colour filter", {"none", "complementary"},
      [&fitting] { return fitting.mosaic; },
      [this, &fitting](std::size_t index) { camera().restart(), fitting.mosaic = index == 1; });
  names_.add_number(
      "gamma", "of the video amplifier; 0.45 suits a screen", {0.1, 4},
      [this] { return camera_.gamma(); }, [this](double gamma) { camera().set_gamma(gamma); });
  add_pulse_fault_settings(*this, fitting.faults,
                           imaging::MonoCamera::charge_pins & ~imaging::Scan::pins,
                           [this] { camera().restart(); });
}

TrailingCamera& Cxd1261Board::camera() {
  camera_.follow(chip_.generator());
  return camera_;
}

std::optional<CcdState> Cxd1261Board::ccd_state() {
  if (outside_) return std::nullopt;
  return CcdState{.type = camera().ccd_type(chip_.generator()),
                  .timing = chip_.generator().timing(),
                  .world = &world_,
                  .exposure_starts = camera_.exposure_starts(),
                  .faults = camera_.fitting.faults};
}

BoardType cxd1261_board() {
  return {.name = "cxd1261",
          .summary = "Sony CXD1261AR timing generator, EIA and CCIR; pins",
          .make = make_board<Cxd1261Board>,
          .assumptions = {cxd1261::assumptions, imaging::assumptions, imaging::ccd_assumptions},
          .rules = {cxd1261::rules},
          .corrections = {cxd1261::corrections},
          .lab = {.settings = {"scene=harbour", "gamma=0.45", "lux=1200"},
                  .pins = {"HD", "VD", "XSG1", "XSUB", "XV1", "XV2", "XV3", "XV4", "H1"},
                  .pixel_pins = {"H1", "RG", "SHP", "SHD"},
                  .controls = cxd1261_controls(),
                  .editor_settings = {"D1", "scene", "lux", "f_number", "gamma"}}};
}

}  // namespace camsim
