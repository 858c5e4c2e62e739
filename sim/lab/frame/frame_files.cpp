#include "sim/lab/frame/frame_files.hpp"

#include <algorithm>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/boards/catalogue/catalogue.hpp"
#include "sim/boards/parts/drive_pin_specs.hpp"
#include "sim/wave/check/sample_check.hpp"
#include "sim/wave/rules/rule_file.hpp"

namespace camsim::lab {
namespace {

void require_drive(const FrameCapture& frame) {
  if (!frame.sensor() || !frame.drive_has_pixel_clocks())
    fail("this needs the board {}, paused", timing_editor_board().name);
}

/// The saved file has the same pins as are judged, so that the same rules can be held to it.
std::vector<wave::Layout::Pin> drive_pins() {
  std::vector<wave::Layout::Pin> pins;
  for (const PinSpec& pin : drive_pin_specs(~PinMask{0}))
    pins.push_back({std::string(pin.name), pin.bit});
  return pins;
}

/// Plays the frame over and over from time 0. Returns the time at which the last one ends.
Time play_frames(const FrameCapture& frame, int frames, SampleSink& sink) {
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
      sink.take(batch);
    }
  }
  return starts.time_of(frames);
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
  require_drive(frame);
  const TemporaryFolder folder;
  const Path path = folder.path() / "drive.pulses";
  const auto writer = wave::create_waveform(path, {.title = std::string(frame.board_name()),
                                                   .pins = drive_pins(),
                                                   .clock_hertz = frame.raster().clock.hertz()});
  writer->finish(play_frames(frame, frames, *writer));
  return read_file(path);
}

wave::CheckResult check_drive(const FrameCapture& frame, const std::string& own_rules) {
  require_drive(frame);
  wave::RuleLoader loader(wave::RuleLoader::Reach::built_in_only);
  trim(own_rules).empty() ? loader.add("ccd") : loader.add(Node::parse(own_rules, "rules"));
  wave::SampleCheck check(loader.finish(), frame.board_name(), drive_pins(), {}, {});
  play_frames(frame, 1, check);
  return check.finish(frame.length());
}

}  // namespace camsim::lab
