#include "sim/boards/cxd1261/cxd1261_board.hpp"

#include <utility>

#include "models/cxd1261/assumptions.hpp"
#include "models/imaging/assumptions.hpp"
#include "sim/boards/catalogue.hpp"
#include "sim/boards/parts/drive_pin_specs.hpp"
#include "sim/boards/parts/world_settings.hpp"

namespace camsim {

Cxd1261Board::Cxd1261Board(const sc_module_name& name, const BoardContext& context)
    : Board(name),
      chip_("chip", context.constants),
      world_({.f_number = 5.6}, imaging::ccd_wavelengths, context.seed),
      physics_(context.constants),
      outside_(OutsideDrive::open(context.stimulus, drive_pin_specs(~PinMask{0}),
                                  imaging::MonoCamera::charge_pins)) {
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
  add_camera_settings();
  video_.on_demand = [this] {
    if (video_.wanted()) return catch_up();
    if (!outside_) remove_camera();
  };

  names_.add_probe("exposure", "seconds of light in the last readout",
                   [this] { return to_seconds(chip_.generator().exposure()); });
  names_.add_probe("field", "fields begun since the first", [this] {
    const cxd1261::Generator& generator = chip_.generator();
    return static_cast<double>(generator.field(generator.clock_at(now())));
  });
  names_.add_probe("line", "the line of the frame, from 1",
                   [this] { return chip_.generator().line(); });
}

void Cxd1261Board::add_camera_settings() {
  add_world_settings(names_, world_, [this] {
    if (now() > 0s) catch_up();
  });
  names_.add_choice(
      "ccd", "the level of the CCD's model", {"fast", "charge"}, [this] { return charge_level_; },
      [this](std::size_t index) { remove_camera(), charge_level_ = index == 1; });
  names_.add_choice(
      "mosaic", "the CCD's colour filter", {"none", "complementary"}, [this] { return mosaic_; },
      [this](std::size_t index) { remove_camera(), mosaic_ = index == 1; });
  names_.add_number(
      "gamma", "of the video amplifier; 0.45 suits a screen", {0.1, 4}, [this] { return gamma_; },
      [this](double gamma) {
        gamma_ = gamma;
        if (camera_) camera_->set_gamma(gamma);
      });
  add_pulse_fault_settings(names_, pulse_faults_,
                           imaging::MonoCamera::charge_pins & ~imaging::Scan::pins, [this] {
                             if (now() > 0s) catch_up();
                             remove_camera();
                           });
}

void Cxd1261Board::remove_camera() {
  if (wiring_) chip_.outputs().listen(*wiring_, 0);
  wiring_.reset();
  camera_.reset();
}

imaging::CcdType Cxd1261Board::ccd_type() {
  return {chip_.generator().timing().television == &eia ? imaging::icx038 : imaging::icx039,
          mosaic_ ? &imaging::complementary : &imaging::monochrome, physics_};
}

/// A fault needs the charge level, but its costly horizontal part only if that is where it lies.
PinMask Cxd1261Board::camera_pins() const {
  using imaging::MonoCamera;
  if (charge_level_ || (pulse_faults_.pins() & drive::pixel_rate_pins) != 0)
    return MonoCamera::charge_pins;
  return pulse_faults_.pins() != 0 ? MonoCamera::charge_pins & drive::line_rate_pins
                                   : MonoCamera::fast_pins;
}

Cxd1261Board::Sensor Cxd1261Board::sensor() {
  catch_up();
  const imaging::CcdType type = ccd_type();
  return {type, &world_, chip_.generator().exposure_starts(),
          imaging::PictureLayout(chip_.generator().timing(), type.geometry).first_lines,
          pulse_faults_};
}

void Cxd1261Board::catch_up() {
  using imaging::MonoCamera;
  Board::catch_up();
  const cxd1261::Generator& generator = chip_.generator();
  if (std::exchange(camera_schedule_, &generator.schedule()) != camera_schedule_) remove_camera();
  if (!camera_ && (video_.wanted() || outside_)) {
    const imaging::CcdType ccd = ccd_type();
    const PinMask pins = camera_pins();
    if (outside_) {
      camera_.emplace(
          MonoCamera::Setup{*camera_schedule_, ccd, outside_->pins() | mask_of(drive::XV1)}, world_,
          video_);
    } else {
      camera_.emplace(MonoCamera::Setup{*camera_schedule_, ccd, pins, generator.line(),
                                        generator.line_start(), generator.exposure_starts()},
                      world_, video_);
      chip_.outputs().listen(wiring_.emplace(pulse_faults_, *camera_), pins);
    }
    camera_->set_gamma(gamma_);
  }
  if (outside_ && !outside_->play_until(now(), *camera_)) camera_->flush();
}

BoardType cxd1261_board() {
  return {.name = "cxd1261",
          .summary = "Sony CXD1261AR timing generator, EIA and CCIR; pins",
          .make = make_board<Cxd1261Board>,
          .assumptions = {cxd1261::assumptions, imaging::assumptions, imaging::ccd_assumptions}};
}

}  // namespace camsim
