#include "sim/lab/frame/frame_capture.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace camsim::lab {
namespace {

// A board that gives no picture must not fill the memory meanwhile.
constexpr std::size_t most_samples = 12'000'000;
constexpr Time longest_hold_back = 2 * FaultyWiring::longest_move + 1us;

std::optional<CcdState> sensor_of(Board& board) {
  const auto& ccd = board.description().ccd;
  return ccd ? ccd() : std::nullopt;
}

/// Returns the sample that holds at `time`.
auto sample_at(auto& samples, Time time) {
  return std::max(std::ranges::upper_bound(samples, time, {}, &Sample::at), samples.begin() + 1) -
         1;
}

}  // namespace

void FrameCapture::Store::take(std::span<const Sample> more) {
  if (more.empty() || more.front().at > wanted_until || samples.size() >= most_samples) return;
  const std::size_t first = std::max<std::size_t>(samples.size(), 1);
  auto next = more.begin();
  for (; next != more.end() && next->at < detail_from; ++next) {
    if (samples.empty() || ((next->levels ^ samples.back().levels) & slow_pins) != 0)
      samples.push_back(*next);
  }
  samples.insert(samples.end(), next, more.end());
  if (triggered_at == never) seek_trigger(first);
}

void FrameCapture::Store::seek_trigger(std::size_t first) {
  triggered_at = never;
  for (std::size_t n = first; trigger_pins != 0 && n < samples.size(); ++n) {
    if (((samples[n].levels ^ samples[n - 1].levels) & trigger_pins) == 0) continue;
    triggered_at = samples[n].at;
    return;
  }
}

void FrameCapture::Store::forget_before(Time time) {
  if (!samples.empty()) samples.erase(samples.begin(), sample_at(samples, time));
}

FrameCapture::FrameCapture(Simulation& simulation, const Options& options)
    : board_(simulation.board()),
      raster_(board_.raster()),
      sensor_(sensor_of(board_)),
      pixel_clocks_(options.pixel_clocks || (sensor_ && sensor_->faults.touch_pixel_clocks())),
      wiring_(sensor_ ? sensor_->faults : PulseFaults{}, on_pins_) {
  for (const Property& property : board_.names().all()) {
    if (property.kind != Property::Kind::pin) continue;
    if (!property.pin.pixel_rate) on_pins_.slow_pins |= mask_of(property.pin.bit);
    if (!property.pin.pixel_rate || pixel_clocks_) pins_ |= mask_of(property.pin.bit);
  }
  on_pins_.trigger_pins = options.trigger_pins;
  if (pixel_clocks_) on_pins_.samples.reserve(most_samples / 2);  // Pages cost only once used.
  if (const auto& line = board_.description().probes.line; line && pixel_clocks_) {
    const auto lines_left = raster_.lines_per_frame - std::lround(line->read());
    on_pins_.detail_from = now() + raster_.lines(lines_left - 1);
  }
  tap_.emplace(simulation, imaging::planes_form,
               [this](const imaging::Picture& picture) { take_picture(picture); });
  board_.pins().watch(wiring_, pins_);
  if (inner_pulses() != nullptr) inner_pulses()->listen(inner_, drive::line_rate_pins);
}

void FrameCapture::stop() {
  if (!tap_) return;
  board_.pins().forget(wiring_);
  if (inner_pulses() != nullptr) inner_pulses()->listen(inner_, 0);
  tap_.reset();
}

bool FrameCapture::has_its_picture() const {
  return picture_ && (on_pins_.trigger_pins == 0 || on_pins_.triggered_at < start() + length());
}

void FrameCapture::take_picture(const imaging::Picture& picture) {
  if (has_its_picture()) {
    on_pins_.wanted_until = inner_.wanted_until = start() + length();
    return;
  }
  if (picture.start < on_pins_.detail_from) return;  // It began sooner than its sync foretold.
  picture_ = picture;
  for (Store* store : {&on_pins_, &inner_}) store->forget_before(start() - 2 * length());
  // What came before the first whole frame cannot be shown.
  if (on_pins_.triggered_at < start())
    on_pins_.seek_trigger(sample_at(on_pins_.samples, start()) - on_pins_.samples.begin() + 1);
}

bool FrameCapture::complete() {
  if (!tap_) return true;
  board_.catch_up();
  if (!has_its_picture()) {
    // The next frame, which is under way by the time that this one is whole, may have another.
    if (const auto& exposure = board_.description().probes.exposure; exposure && !sensor_)
      row_exposure_ = from_seconds(exposure->read());
    return false;
  }
  if (now() < start() + length() + longest_hold_back) return false;
  stop();
  return true;
}

std::optional<Time> FrameCapture::trigger() const {
  if (on_pins_.triggered_at == never) return std::nullopt;
  return on_pins_.triggered_at - start();
}

std::span<const Sample> FrameCapture::between(Span span) const {
  const auto first = sample_at(on_pins_.samples, start() + span.from);
  return {first, std::max(sample_at(on_pins_.samples, start() + span.to), first) + 1};
}

FrameCapture::PictureLines FrameCapture::picture_lines() const {
  const int rows = picture_->y.height / raster_.fields_per_frame;
  if (sensor_)
    return {imaging::PictureLayout(sensor_->timing, sensor_->type.geometry).first_lines, rows};
  const std::optional<BoardPin>& window = board_.description().pins.active_video;
  if (!window && raster_.fields_per_frame == 1) return {{1, 2}, rows};
  if (!window)
    return {raster_.lines_per_frame == 625 ? std::array{23, 336} : std::array{20, 283}, rows};

  const Clock lines(raster_.line_rate(), start(), 1);
  const std::span<const Sample> frame = between({{}, length() - Time(1)});
  std::optional<int> first;
  int last = 0;
  for (const Sample& sample : frame) {
    if (!is_high(sample.levels ^ frame.front().levels, window->bit)) continue;
    const Time end = &sample != &frame.back() ? (&sample)[1].at : start() + length();
    last = static_cast<int>(lines.tick_at(std::max(sample.at, end - Time(1))));
    if (!first) first = static_cast<int>(lines.tick_at(sample.at));
  }
  if (!first) return {{1, 2}, rows};
  return {{*first, *first + 1}, last - *first + 1};
}

std::vector<Span> FrameCapture::exposures() const {
  std::vector<Span> spans;
  if (!sensor_) return spans;
  const std::span<const Sample> pulses = drive();
  auto sample = sample_at(pulses, start());
  Time from{};
  for (PinMask before = sample->levels; sample != pulses.end() && sample->at < start() + length();
       before = sample++->levels) {
    const Time at = sample->at - start();
    if (is_high(~before & sample->levels, drive::XSUB)) from = at;
    if (is_high(before & ~sample->levels, drive::XSG1))
      spans.push_back({std::exchange(from, at), at});
  }
  if (length() - from > raster_.lines(1)) spans.push_back({from, length()});
  return spans;
}

}  // namespace camsim::lab
