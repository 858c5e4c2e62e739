#include "sim/boards/cxd1261/trailing_camera.hpp"

#include <algorithm>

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
                      constants.assume("ccd.memory", 1000, 0, 60'000,
                                       "most ms of pulses that a late watcher's CCD gets first")) {}

void TrailingCamera::follow(const cxd1261::Generator& generator) {
  if (!courses_.empty() && courses_.back().start == now()) courses_.pop_back();
  courses_.push_back({now(), generator});
  always_follows() ? catch_up() : skip_to(now() - memory());
}

/// A fault needs the charge level, but its costly horizontal part only if that is where it lies.
PinMask TrailingCamera::pins() const {
  const PinMask faulty = fitting.faults.pins();
  if (fitting.charge_level || (faulty & drive::pixel_rate_pins) != 0)
    return MonoCamera::charge_pins;
  return faulty != 0 ? MonoCamera::charge_pins & drive::line_rate_pins : MonoCamera::fast_pins;
}

/// Proper vertical clocks empty the CCD in a field, but faulty ones may let charge build up.
Time TrailingCamera::memory() const {
  const PinMask faulty = fitting.faults.pins();
  if (faulty != 0 && (faulty & drive::pixel_rate_pins) == 0) return longest_memory_;
  return std::min(longest_memory_, courses_.back().generator.timing().raster().fields(4));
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
  wiring_.reset();
  camera_.reset();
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
  if (camera_ && outside_ == nullptr) camera_->photodiodes().renew_smear();
}

void TrailingCamera::set_gamma(double gamma) {
  gamma_ = gamma;
  if (camera_) camera_->set_gamma(gamma);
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
  return exposes_otherwise() && camera_ ? camera_->photodiodes().exposure_starts()
                                        : courses_.back().generator.exposure_starts();
}

Time TrailingCamera::exposure() {
  const Time given = courses_.back().generator.exposure();
  if (!exposes_otherwise()) return given;
  catch_up();
  return camera_ ? camera_->photodiodes().exposure().value_or(given) : given;
}

void TrailingCamera::make_camera(const cxd1261::Generator& generator) {
  drop_camera();
  const FrameSchedule& schedule = origin_.emplace(generator).schedule();
  if (outside_ != nullptr) {
    camera_.emplace(
        MonoCamera::Setup{schedule, ccd_type(generator), outside_->pins() | mask_of(drive::XV1)},
        world_, video_);
  } else {
    std::array<Time, 2> starts = generator.exposure_starts();
    // With XSUB stuck, the photodiodes may have been collecting since before the memory reaches.
    if (longest_memory_ > 0s && is_high(fitting.faults.held, drive::XSUB)) {
      for (const int gate : {0, 1})
        starts[gate] = std::max(generator.readouts()[gate], starts_at_restart_[gate]);
    }
    camera_.emplace(MonoCamera::Setup{schedule, ccd_type(generator), pins(), generator.line(),
                                      generator.line_start(), starts},
                    world_, video_);
    wiring_.emplace(fitting.faults, *camera_);
  }
  camera_->set_gamma(gamma_);
}

void TrailingCamera::catch_up() {
  // With no past to start from, a new standard gets its CCD now, and not at its line 1.
  if (outside_ != nullptr || longest_memory_ == 0s) {
    if (outside_ == nullptr && camera_) play(now());
    position_ = now();
    drop_past_courses();
    const cxd1261::Generator& generator = courses_.front().generator;
    if (!camera_ || &generator.schedule() != &origin_->schedule()) make_camera(generator);
    if (outside_ != nullptr && !outside_->play_until(now(), *camera_)) camera_->flush();
    return;
  }
  play(now());
}

void TrailingCamera::play(Time until) {
  const PinMask wanted = pins();
  for (drop_past_courses(); position_ < until; drop_past_courses()) {
    cxd1261::Generator& generator = courses_.front().generator;
    Time end = std::min(generator.advance(position_), until);
    if (courses_.size() > 1) end = std::min(end, courses_[1].start);
    if (camera_ && longest_memory_ > 0s && &generator.schedule() != &origin_->schedule()) {
      camera_->flush();
      drop_camera();
    }
    if (!camera_) make_camera(generator);
    samples_.clear();
    generator.render(position_, end, wanted, samples_);
    position_ = end;
    wiring_->take(samples_);
  }
}

}  // namespace camsim
