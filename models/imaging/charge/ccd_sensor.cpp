#include "models/imaging/charge/ccd_sensor.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "models/imaging/sensor/sensing.hpp"

namespace camsim::imaging {
namespace {

Chance dice_of(const World& world) {
  Chance chance(hash_of(world.seed, 0));
  chance.enabled = world.noise;
  return chance;
}

/// Enough for a flush or two and a whole frame, with eight edges for each pixel.
Tick edges_of_a_few_frames(const SensorType& type) {
  constexpr int edges_of_a_pixel = 8;
  constexpr int frames = 3;
  const int divider = type.own_clock ? type.own_clock->divider : 1;
  return Tick{frames} * edges_of_a_pixel * divider * (type.cells_of_output() + 64) *
         (type.stages() + type.storage_rows);
}

}  // namespace

CcdSensor::CcdSensor(const SensorType& type, World& world, Sample power_on)
    : type_(type),
      world_(world),
      chance_(dice_of(world)),
      watch_(type),
      area_(type, world, chance_, watch_, power_on),
      reader_(type, area_.photosites(), chance_, watch_, power_on),
      frames_(type, watch_),
      now_(power_on.at),
      levels_(power_on.levels),
      edges_until_note_(edges_of_a_few_frames(type)) {
  watch_.note_pins(levels_, 0);
  area_.on_row = std::bind_front(&CcdSensor::take_row, this);
  area_.is_mid_frame = [this] { return frames_.is_mid_frame(); };
  area_.time_of_line = [this] {
    constexpr int most_lines = 8;
    const LineRecord& line = reader_.line();
    return line.shifts <= most_lines * type_.cells_of_output() ? line.last_shift - line.first_shift
                                                               : Time();
  };
  reader_.on_pixel = [this](const LineReader::Conversion& pixel) { frames_.add(pixel); };
  frames_.on_frame = std::bind_front(&CcdSensor::publish, this);
}

void CcdSensor::follow(Time at, PinMask levels) {
  const bool moves_area = may_end_frame(levels);
  const PinMask before = std::exchange(levels_, levels);
  if (before == levels) return;
  if (moves_area) catch_up(at);
  now_ = at;
  levels_before_ = before;
  if (type_.horizontal_drain.is_active(levels) && !reader_.has_moved()) frames_.forget_rows();
  watch_.note_pins(levels, before ^ levels);
  if (moves_area) area_.follow(at, before, levels);
  reader_.follow(at, before, levels);
  if (--edges_until_note_ == 0 && !frames_.has_lines())
    report_note("there is no picture yet: " + why_no_frame());
}

void CcdSensor::catch_up(Time at) {
  area_.photosites().dose_until(now_ = at);
  if (!frames_.is_over(at, reader_.line())) return;
  frames_.end_line(reader_.end_line(), false);
  frames_.end_field();
}

void CcdSensor::follow_world() {
  chance_.enabled = world_.noise;
  area_.photosites().follow_world();
}

void CcdSensor::flush() {
  frames_.end_line(reader_.end_line(), true);
  frames_.flush();
}

void CcdSensor::take_row(std::span<const int> packets, const Provenance& from) {
  const bool is_dumped =
      type_.dump_gate.is_active(levels_) || type_.horizontal_drain.is_active(levels_);
  if (reader_.has_moved()) frames_.end_line(reader_.end_line(), false);
  frames_.note_row(now_, from, is_dumped);
  watch_.note_row(is_dumped);
  if (is_dumped) {
    dumped_ += std::accumulate(packets.begin(), packets.end(), std::int64_t{0});
  } else {
    // The receiver may move at the very moment at which the row leaves.
    reader_.load(packets, !type_.receiver || type_.receiver.is_active(levels_) ||
                              type_.receiver.is_active(levels_before_));
  }
}

void CcdSensor::publish(SensorFrame frame, int exposure) {
  const SensorType::Sampler& sampler = type_.sampler;
  const double well = 1.0 * type_.pixel.full_well * frame.binning[0] * frame.binning[1];
  frame.sensor = type_.name;
  frame.bits = sampler.bits;
  frame.black = sampler.black;
  frame.white = static_cast<int>(std::min(
      sampler.black + std::ceil(std::min<double>(well, type_.output.full_well) / sampler.step),
      (1 << sampler.bits) - 1.0));
  frame.electrons_per_code = sampler.step;
  frame.pixel_size = {type_.pixel.width * frame.binning[0], type_.pixel.height * frame.binning[1]};
  frame.celsius = world_.celsius;
  if (const ExposureRecord* record = exposure != 0 ? watch_.exposure(exposure) : nullptr)
    frame.exposure = record->length, frame.dark_time = record->dark_length;
  if (is_black(frame)) frame.why_black = watch_.why_black({}, exposure);
  watch_.note_frame();
  edges_until_note_ = 0;
  if (on_frame) on_frame(std::move(frame));
}

/// Noise and a few blemishes do not make a picture.
bool CcdSensor::is_black(const SensorFrame& frame) const {
  constexpr int pixels_for_each_blemish = 5000;
  const SensorType::Output& output = type_.output;
  const double noise = chance_.enabled ? 6 * output.read_noise / type_.sampler.step : 0;
  const double limit = frame.black + std::max(noise + 1, (frame.white - frame.black) / 200.0);
  const SensorFrame::Area& area = frame.active;
  std::int64_t lit = 0;
  for (int y = area.top; y < area.top + area.height; ++y) {
    const std::uint16_t* row = frame.codes[y] + area.left;
    lit += std::count_if(row, row + area.width, [limit](int code) { return code > limit; });
  }
  return lit <= std::int64_t{area.width} * area.height / pixels_for_each_blemish;
}

double CcdSensor::volts(int output, Time at) const {
  const auto key = static_cast<std::uint64_t>(at.count()) * 2 + output;
  return reader_.node(output).volts(world_.noise ? fixed_normal(~world_.seed, key) : 0);
}

std::optional<Time> CcdSensor::exposure() const {
  const ExposureRecord* last = watch_.exposure();
  return last != nullptr ? std::optional(last->length) : std::nullopt;
}

ChargeLedger CcdSensor::ledger() const {
  const ChargeLedger area = area_.ledger();
  const ChargeLedger line = reader_.ledger();
  return {.made = area.made + line.made,
          .drained = area.drained + dumped_ + line.drained,
          .lost = area.lost + line.lost,
          .held = area.held + line.held,
          .delivered = line.delivered};
}

}  // namespace camsim::imaging
