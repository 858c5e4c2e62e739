#include "sim/lab/frame/frame_files.hpp"

#include <algorithm>

#include "models/imaging/mono_camera.hpp"
#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/boards/catalogue/catalogue.hpp"
#include "sim/boards/parts/drive_pin_specs.hpp"

namespace camsim::lab {
namespace {

void write_drive(const FrameCapture& frame, PinMask pins, int frames, const Path& path) {
  if (!frame.sensor() || !frame.drive_has_pixel_clocks())
    fail("this needs the board {}, paused", timing_editor_board().name);
  wave::Layout layout{.title = std::string(frame.board_name()),
                      .clock_hertz = frame.raster().clock.hertz()};
  for (const PinSpec& pin : drive_pin_specs(pins))
    layout.pins.push_back({std::string(pin.name), pin.bit});
  const auto writer = wave::create_waveform(path, layout);
  // The frame's times are rounded, so the next one's first edges may lie a moment before its end.
  const std::span<const Sample> samples = frame.between({{}, frame.length() - Time(4)});
  const Clock starts(frame.raster().frame_rate());
  std::vector<Sample> batch;
  for (int n = 0; n < frames; ++n) {
    constexpr std::size_t batch_size = 4096;
    const Time start = starts.time_of(n);
    for (std::size_t first = 0; first < samples.size(); first += batch_size) {
      const auto part = samples.subspan(first, std::min(batch_size, samples.size() - first));
      batch.assign(part.begin(), part.end());
      for (Sample& sample : batch) sample.at = start + std::max(sample.at - frame.start(), Time{});
      writer->take(batch);
    }
  }
  writer->finish(starts.time_of(frames));
}

}  // namespace

const BoardType& timing_editor_board() {
  return *std::ranges::find_if(
      board_types(), [](const BoardType& type) { return !type.lab.editor_settings.empty(); });
}

std::string view_file(Simulation& simulation, const FrameCapture& frame,
                      std::vector<wave::Layout::Pin> pins, Span span, std::string_view format) {
  constexpr std::size_t most_exported = 500'000;
  const std::vector<std::string> formats{"vcd", "svg"};
  const Raster& raster = frame.raster();
  wave::Layout layout{std::string(simulation.board_name()), std::move(pins),
                      frame.start() + span.from, 1ns, raster.clock.hertz()};
  if (const auto& hd = simulation.board().description().pins.line_sync;
      hd && raster.fields_per_frame == 2) {
    layout.ruler = {hd->bit, static_cast<int>(Clock(raster.line_rate()).tick_at(span.from)) + 1,
                    raster.lines_per_frame};
  }
  std::vector<Sample> samples;
  const PinMask mask = layout.mask();
  for (const Sample& sample : frame.between(span)) {
    if (samples.empty() || ((sample.levels ^ samples.back().levels) & mask) != 0)
      samples.push_back({std::max(sample.at, layout.origin), sample.levels});
    if (samples.size() > most_exported)
      fail("That is over {} edges. Zoom in, hide the pixel clocks, or use camsim trace.",
           most_exported);
  }
  const TemporaryFolder folder;
  const Path path = folder.path() / ("view." + formats[choose("format", format, formats)]);
  const auto writer = wave::create_waveform(path, layout);
  writer->take(samples);
  writer->finish(layout.origin + span.to - span.from);
  return read_file(path);
}

std::string stimulus_file(const FrameCapture& frame) {
  constexpr int frames = 4;
  const TemporaryFolder folder;
  write_drive(frame, imaging::MonoCamera::charge_pins | mask_of(drive::SYNC, drive::CBLK), frames,
              folder.path() / "drive.pulses");
  return read_file(folder.path() / "drive.pulses");
}

wave::CheckResult check_drive(const FrameCapture& frame) {
  const TemporaryFolder folder;
  // Those that a CCD's rules need.
  write_drive(frame,
              mask_of_range(drive::XV1, drive::XSUB) |
                  mask_of(drive::HD, drive::VD, drive::CBLK, drive::H1, drive::H2),
              1, folder.path() / "drive.pulses");
  return wave::check(folder.path() / "drive.pulses", *frame.sensor()->timing.television, {});
}

}  // namespace camsim::lab
