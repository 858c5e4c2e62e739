#include "models/imaging/colour_camera.hpp"

#include <utility>

#include "models/imaging/kernels/prefetch.hpp"
#include "models/imaging/output/composite.hpp"
#include "models/imaging/processing/processing_kernels.hpp"

namespace camsim::imaging {
namespace {

DriveTiming delayed_by(DriveTiming timing, int lines) {
  timing.odd_readout_line += lines;
  timing.even_readout_line += lines;
  return timing;
}

bool is_cr_row(int row) { return row / 2 % 2 == 0; }

}  // namespace

ColourCamera::ColourCamera(const FrameSchedule& schedule, const CcdType& ccd, Time start,
                           World& world, CameraHooks& hooks, VideoOutput& output)
    : hooks_(hooks),
      output_(output),
      chip_(ccd.geometry),
      ccd_(ccd, world),
      scan_(schedule.timing(), 1, start),
      ccd_layout_(schedule.timing(), chip_),
      frame_start_(start),
      electrons_(chip_.columns()),
      signal_(chip_.width),
      delayed_{DelayLine(chip_.width), DelayLine(chip_.width), DelayLine(chip_.width)},
      primaries_(chip_.width),
      luma_(chip_.width),
      chroma_(chip_.width),
      detector_(chip_.width, chip_.height / 2),
      video_schedule_(delayed_by(schedule.timing(), line_delay)) {
  ccd_.photodiodes().start_exposures({start, start});
}

const AnalogueFrame& ColourCamera::frame() const {
  if (!frame_) frame_.emplace(video_schedule_, chip_, true);
  return *frame_;
}

void ColourCamera::take(std::span<const Sample> samples) {
  for (const auto& [at, levels] : samples) {
    const PinMask changed = levels ^ levels_.value_or(levels);
    levels_ = levels;
    const PinMask fell = changed & ~levels;
    if ((fell & Scan::pins) != 0 && scan_.follow(at, fell) && scan_.line() == 1) frame_start_ = at;
    if (!is_high(changed & levels, drive::XV4)) {
      if ((changed & FastCcd::pins) != 0) ccd_.follow(at, levels, changed);
      continue;
    }
    const std::optional<int> row = ccd_layout_.row_of(scan_.line());
    // The even field's last row mixes with optical black, and is of no use.
    const bool is_useful = row && *row < chip_.height - 1;
    const bool wanted = is_useful && needs(*row / 2);
    ccd_.follow(at, levels, changed, wanted || (is_useful && meters(*row / 2)));
    if (wanted && *row / 2 == 0) begin_field(*row);
    if (is_useful && meters(*row / 2)) meter_line();
    if (wanted) {
      take_row(*row);
    } else if (row && (*row == chip_.height - 2 || *row == chip_.height - 3)) {
      end_field(*row);
    }
  }
}

bool ColourCamera::needs(int line) const {
  return processing_ || !settings_.skips_unseen_lines || line == 0 || detector_.wants(line - 1) ||
         detector_.wants(line) || detector_.wants(line + 1);
}

bool ColourCamera::meters(int line) const {
  // An odd step, so that it meets both kinds of line.
  return (!settings_.skips_unseen_lines || settings_.meters_skipped_lines) && line % 3 == 0;
}

void ColourCamera::meter_line() {
  remove_bias(ccd_.biased_line().data(), chip_.columns(), electrons_.data());
  hooks_.meter_ccd(electrons_);
}

void ColourCamera::begin_field(int row) {
  settings_ = hooks_.settings_for_field();
  settings_.detector.mirrored = settings_.mirror;
  ccd_.photodiodes().set_drain_share(settings_.drain_share);
  detector_.begin_field(settings_.detector);
  luma_.configure(settings_.luma);
  chroma_.configure(settings_.chroma);
  processing_ = output_.wanted() || settings_.always_process;
  if (processing_) frame();
  if (row == 0 && processing_) frame_->start = frame_start_;
  if (frame_ && !processing_) frame_->start = never;
}

void ColourCamera::take_row(int row) {
  const int line = row / 2;
  if (processing_) {
    for (const auto* plane : {&frame_->y, &frame_->blue, &frame_->red})
      prefetch((*plane)[row], plane->width);
  }
  digitise_biased(settings_.front_end, chip_, ccd_.biased_line(), signal_);
  hooks_.edit_signal(row, signal_);

  DelayLine& newest = delayed_[line % 3];
  const DelayLine& middle = delayed_[(line + 2) % 3];
  chroma_.filter(signal_, is_cr_row(row), newest.chroma);
  if (processing_) {
    extend_by_two(signal_, 2);
    luma_.filter(signal_, newest.luma);
    extend_by_two(newest.chroma.sum);  // Or the border would pass for an edge.
  }
  if (line > 0) finish_row(row - 2, line > 1 ? delayed_[(line + 1) % 3] : newest, middle, newest);
  if (row + 2 < chip_.height - 1) return;
  finish_row(row, middle, newest, middle);
  end_field(row);
}

void ColourCamera::finish_row(int row, const DelayLine& above, const DelayLine& line,
                              const DelayLine& below) {
  const bool detected = detector_.wants(row / 2);
  if (processing_ || detected)
    chroma_.separate(is_cr_row(row), above.chroma, line.chroma, below.chroma, primaries_);
  if (detected) {
    detector_.add(row / 2, primaries_,
                  measure_biased_black(settings_.front_end, chip_, ccd_.biased_line()));
    electron_sum_ +=
        chip_.width * electron_bias + sum_words(&ccd_.biased_line()[chip_.black_left], chip_.width);
    ++lines_summed_;
  }
  if (!processing_) return;

  AnalogueFrame& video = *frame_;
  luma_.finish(above.luma, line.luma, below.luma, video.y[row]);
  chroma_.finish(primaries_, video.blue[row], video.red[row]);
  chroma_.suppress(above.chroma, line.chroma, below.chroma, video.blue[row], video.red[row]);
  if (settings_.mirror) {
    for (Plane<std::int16_t>* plane : {&video.y, &video.blue, &video.red})
      std::reverse((*plane)[row], (*plane)[row] + plane->width);
  }
  hooks_.edit_video(row, video);
}

void ColourCamera::end_field(int row) {
  ccd_millivolts_ = std::exchange(electron_sum_, 0) / std::exchange(lines_summed_, 0) /
                    chip_.width * CcdPhysics::microvolts_per_electron / 1000;
  hooks_.end_field();
  if (row % 2 == 0 || !frame_ || frame_->start == never) return;
  AnalogueFrame& video = *frame_;
  video.repeat_last_row();
  if (!output_.wanted()) return;
  video.to_picture(picture_);
  if (output_.wants(composite_form)) encode_composite(video, settings_.separate_chroma, picture_);
  hooks_.complete(video, picture_);
  output_.publish(picture_);
}

}  // namespace camsim::imaging
