#include "sim/lab/frame_capture.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace camsim::lab {
namespace {

std::optional<Cxd1261Board::Sensor> sensor_of(Board& board) {
  auto* bare = dynamic_cast<Cxd1261Board*>(&board);
  if (bare == nullptr || bare->follows_stimulus()) return std::nullopt;
  return bare->sensor();
}

}  // namespace

FrameCapture::FrameCapture(Simulation& simulation, bool with_pixel_clocks)
    : board_(simulation.board()),
      raster_(board_.raster()),
      sensor_(sensor_of(board_)),
      wiring_(sensor_ ? sensor_->faults : PulseFaults{}, *this) {
  for (const Entry& entry : board_.names().all()) {
    if (entry.kind == Entry::Kind::pin && (with_pixel_clocks || !entry.pin.pixel_rate))
      pins_ |= mask_of(entry.pin.bit);
  }
  tap_.emplace(simulation, imaging::planes_form, [this](const imaging::Picture& picture) {
    if (!picture_) picture_ = picture;
  });
  board_.pins().watch(wiring_, pins_);
}

void FrameCapture::stop() {
  if (tap_) board_.pins().forget(wiring_);
  tap_.reset();
}

void FrameCapture::take(std::span<const Sample> samples) {
  // A board that gives no picture must not fill the memory meanwhile.
  constexpr std::size_t most_samples = 12'000'000;
  if (samples_.size() < most_samples)
    samples_.insert(samples_.end(), samples.begin(), samples.end());
}

bool FrameCapture::complete() {
  if (!tap_) return true;
  board_.catch_up();
  if (!picture_ || now() < picture_->start + length()) return false;
  stop();
  return true;
}

std::span<const Sample> FrameCapture::between(Span span) const {
  const auto after = [this](Time time) {
    return std::ranges::upper_bound(samples_, picture_->start + time, {}, &Sample::at);
  };
  const auto first = std::max(after(span.from), samples_.begin() + 1) - 1;
  return {first, std::max(after(span.to), first + 1)};
}

std::optional<int> FrameCapture::bit_of(std::string_view pin) const {
  const Entry* entry = board_.names().find(pin);
  if (entry == nullptr || entry->kind != Entry::Kind::pin) return std::nullopt;
  return entry->pin.bit;
}

std::array<int, 2> FrameCapture::first_lines() const {
  if (sensor_) return sensor_->first_lines;
  if (const auto active = bit_of("AVH")) {
    for (const Sample& sample : between({{}, length()})) {
      if (!is_high(sample.levels, *active)) continue;
      const auto line =
          static_cast<int>(Clock(raster_.line_rate()).tick_at(sample.at - picture_->start));
      return {line + 1, line + 2};
    }
  }
  // The cameras' pins do not show it; it is within two lines of this.
  return raster_.lines_per_frame == 625 ? std::array{23, 336} : std::array{20, 283};
}

std::vector<Span> FrameCapture::exposures() const {
  const auto drain = bit_of("XSUB");
  const auto readout = bit_of("XSG1");
  std::vector<Span> spans;
  if (!drain || !readout) return spans;
  const std::span<const Sample> frame = between({{}, length()});
  PinMask before = frame.front().levels;
  Time start{};
  for (const Sample& sample : frame) {
    const Time at = sample.at - picture_->start;
    if (is_high(~before & sample.levels, *drain)) start = at;
    if (is_high(before & ~sample.levels, *readout)) spans.push_back({std::exchange(start, at), at});
    before = sample.levels;
  }
  if (length() - start > raster_.lines(1)) spans.push_back({start, length()});
  return spans;
}

}  // namespace camsim::lab
