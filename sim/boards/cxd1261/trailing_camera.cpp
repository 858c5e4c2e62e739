#include "sim/boards/cxd1261/trailing_camera.hpp"

#include <algorithm>
#include <utility>

#include "models/common/systemc.hpp"

namespace camsim {

using imaging::MonoCamera;

TrailingCamera::TrailingCamera(Constants& constants, imaging::World& world,
                               imaging::VideoOutput& video, OutsideDrive* outside)
    : world_(world),
      video_(video),
      outside_(outside),
      physics_(constants),
      longest_memory_(1ms *
                      constants.switched(cxd1261::correction::ccd_memory, 1000, 0, 60'000,
                                         "most ms of pulses that a late watcher's CCD gets first")),
      old_(constants) {}

void TrailingCamera::follow(const cxd1261::Generator& generator) {
  if (!courses_.empty() && courses_.back().start == now()) courses_.pop_back();
  courses_.push_back({now(), generator});
  always_follows() ? catch_up() : skip_to(remembered_from());
}

/// A fault needs the charge level, but its costly horizontal part only if that is where it lies.
PinMask TrailingCamera::pins() const {
  if (fitting.charge_level || fitting.faults.touch_pixel_clocks()) return MonoCamera::charge_pins;
  return fitting.faults.pins() != 0 ? MonoCamera::charge_pins & drive::line_rate_pins
                                    : MonoCamera::fast_pins;
}

bool TrailingCamera::works_in_shifts() const {
  return remembers() && (fitting.faults.pins() & ~drive::pixel_rate_pins) != 0;
}

/// A CCD lives for two shifts. The first must give it a whole frame that is properly exposed.
Time TrailingCamera::shift() const { return std::max<Time>(longest_memory_ / 2, 100ms); }

/// Proper vertical clocks empty the CCD in a field, but faulty ones may let charge build up.
Time TrailingCamera::remembered_from() const {
  if (works_in_shifts()) return now() - now() % shift() - shift();
  return now() - std::min(longest_memory_, courses_.back().generator.timing().raster().fields(4));
}

void TrailingCamera::skip_to(Time time) {
  if (time <= position_) return;
  drop_camera();
  position_ = time;
  drop_past_courses();
}

void TrailingCamera::drop_past_courses() {
  while (courses_.size() > 1 && courses_[1].start <= position_) courses_.pop_front();
}

void TrailingCamera::drop_camera() {
  ccd_.reset();
  relief_.reset();
}

void TrailingCamera::restart() {
  drop_camera();
  skip_to(now());
  starts_at_restart_ = courses_.back().generator.exposure_starts();
}

void TrailingCamera::before_change() {
  // With proper wires and its own sync, a CCD carries over nothing but its exposure.
  const bool carries_over = fitting.faults.pins() != 0 || courses_.back().generator.inputs().EXT ||
                            courses_.front().generator.inputs().EXT;
  always_follows() || carries_over ? catch_up() : skip_to(now());
  // A watcher that comes later would not know the old smear.
  for (Ccd* each : {ccd_.get(), relief_.get()}) {
    if (each != nullptr && outside_ == nullptr) each->camera->photodiodes().renew_smear();
  }
}

void TrailingCamera::set_gamma(double gamma) {
  gamma_ = gamma;
  for (Ccd* each : {ccd_.get(), relief_.get()}) {
    if (each != nullptr) each->camera->set_gamma(gamma);
  }
}

imaging::CcdType TrailingCamera::ccd_type(const cxd1261::Generator& generator) const {
  return {generator.timing().television == &eia ? imaging::icx038 : imaging::icx039,
          fitting.mosaic ? &imaging::complementary : &imaging::monochrome, physics_};
}

bool TrailingCamera::exposes_otherwise() const {
  return outside_ != nullptr ||
         (fitting.faults.pins() & mask_of_range(drive::XSG1, drive::XSUB)) != 0;
}

std::array<Time, 2> TrailingCamera::exposure_starts() {
  if (exposes_otherwise()) catch_up();
  return exposes_otherwise() && ccd_ ? ccd_->camera->photodiodes().exposure_starts()
                                     : courses_.back().generator.exposure_starts();
}

Time TrailingCamera::exposure() {
  const Time given = courses_.back().generator.exposure();
  if (!exposes_otherwise()) return given;
  catch_up();
  return ccd_ ? ccd_->camera->photodiodes().exposure().value_or(given) : given;
}

std::unique_ptr<TrailingCamera::Ccd> TrailingCamera::make_ccd(
    const cxd1261::Generator& generator) const {
  auto ccd = std::make_unique<Ccd>(generator);
  MonoCamera::Setup setup{ccd->origin.schedule(), ccd_type(generator), pins()};
  setup.xsub_drains_at_start = !old_.xsub_must_fall_to_drain;
  if (outside_ != nullptr) {
    setup.pins = outside_->pins() | mask_of(drive::XV1);
  } else {
    setup.line = generator.line();
    setup.line_start = generator.line_start();
    setup.exposure_starts = generator.exposure_starts();
    // With XSUB stuck, the photodiodes may have been collecting since before the memory reaches.
    if (remembers() && is_high(fitting.faults.held, drive::XSUB)) {
      for (const int gate : {0, 1})
        setup.exposure_starts[gate] =
            std::max(generator.readouts()[gate], starts_at_restart_[gate]);
    }
  }
  ccd->camera.emplace(setup, world_, video_).set_gamma(gamma_);
  if (outside_ == nullptr) ccd->wiring.emplace(fitting.faults, *ccd->camera);
  return ccd;
}

void TrailingCamera::change_shift(const cxd1261::Generator& generator) {
  if (relief_) ccd_ = std::move(relief_);
  ccd_->camera->mute(false);
  relief_ = make_ccd(generator);
  relief_->camera->mute(true);
}

void TrailingCamera::catch_up() {
  // With no past to start from, a new standard gets its CCD now, and not at its line 1.
  if (outside_ != nullptr || !remembers()) {
    if (outside_ == nullptr && ccd_) play(now());
    position_ = now();
    drop_past_courses();
    const cxd1261::Generator& generator = courses_.front().generator;
    if (!ccd_ || &generator.schedule() != &ccd_->origin.schedule()) ccd_ = make_ccd(generator);
    if (outside_ != nullptr && !outside_->play_until(now(), *ccd_->camera)) ccd_->camera->flush();
    return;
  }
  play(now());
}

void TrailingCamera::play(Time until) {
  const PinMask wanted = pins();
  const bool has_shifts = works_in_shifts();
  for (drop_past_courses(); position_ < until; drop_past_courses()) {
    cxd1261::Generator& generator = courses_.front().generator;
    Time end = std::min(generator.advance(position_), until);
    if (courses_.size() > 1) end = std::min(end, courses_[1].start);
    if (ccd_ && remembers() && &generator.schedule() != &ccd_->origin.schedule()) {
      ccd_->camera->flush();
      drop_camera();
    }
    if (has_shifts) {
      const Time into_shift = position_ % shift();
      if (ccd_ && into_shift == 0s) change_shift(generator);
      end = std::min(end, position_ - into_shift + shift());
    }
    if (!ccd_) ccd_ = make_ccd(generator);
    const Time from = std::exchange(position_, end);
    generator.play(from, end, wanted, *ccd_->wiring, samples_);
    if (relief_) generator.play(from, end, wanted, *relief_->wiring, samples_);
  }
}

}  // namespace camsim
