#include "sim/taps/fingerprint.hpp"

#include <fmt/core.h>

#include "models/imaging/sensor/sensing.hpp"
#include "sim/taps/video_tap.hpp"

namespace camsim {

PinFingerprint::PinFingerprint(Board& board) : monitor_(board.pins()) {
  for (const Property& property : board.names().all()) {
    if (property.kind == Property::Kind::pin && !property.pin.pixel_rate)
      pins_ |= mask_of(property.pin.bit);
  }
  monitor_.watch(*this, pins_);
}

void PinFingerprint::take(std::span<const Sample> samples) {
  for (const Sample& sample : samples) {
    if (unsettled_ && sample.at > unsettled_->at) settle();
    unsettled_ = {sample.at, sample.levels & pins_};
  }
}

void PinFingerprint::settle() {
  if (unsettled_->levels == settled_) return;
  settled_ = unsettled_->levels;
  sum_ = imaging::hash_of(imaging::hash_of(sum_, unsettled_->at.count()), unsettled_->levels);
}

std::string PinFingerprint::value() {
  monitor_.flush();
  if (unsettled_ && unsettled_->at < now()) settle();
  return fmt::format("{:016x}", sum_);
}

std::string picture_fingerprint(Simulation& simulation) {
  std::string result = "none";
  std::uint64_t sum = 0;
  const VideoTap tap(simulation, imaging::planes_form, [&](const imaging::Picture& picture) {
    if (sum != 0) return;
    for (const imaging::Plane<Byte>* plane : {&picture.y, &picture.cb, &picture.cr}) {
      for (const Byte value : plane->values) sum = imaging::hash_of(sum, value);
    }
    result = fmt::format("{:016x}", sum);
  });
  // Not take_frames, which gives up on the Ctrl-C that ends a recording.
  for (const Time deadline = now() + longest_wait_for_frame; sum == 0 && now() < deadline;) {
    simulation.run_until(now() + 1ms);
    simulation.board().catch_up();
  }
  return result;
}

}  // namespace camsim
