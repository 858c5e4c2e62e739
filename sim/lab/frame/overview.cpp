#include "sim/lab/frame/overview.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "sim/lab/frame/ccd_replay.hpp"

namespace camsim::lab {
namespace {

constexpr int grid_columns = 16;
constexpr int grid_rows = 12;

/// `count` places spread over `size`, each one further into the mosaic's `period` than the last.
std::vector<int> spread(int count, int size, int period) {
  const int pitch = (size / count + period / 2 - 1) / period * period + 1;
  const int first = (size - (count - 1) * pitch) / 2 / period * period;
  std::vector<int> places(count);
  for (int n = 0; n < count; ++n) places[n] = first + n * pitch;
  return places;
}

Byte code_of(int electrons, int capacity) {
  return static_cast<Byte>(
      std::lround(255 * std::sqrt(std::clamp(1.0 * electrons / capacity, 0.0, 1.0))));
}

std::vector<Span> readouts_of(const FrameCapture& capture) {
  constexpr PinMask gates = mask_of(drive::XSG1, drive::XSG2);
  constexpr std::size_t most_readouts = 8;  // A miswired XSG may pulse in every clock.
  std::vector<Span> readouts;
  bool open = true;
  for (const Sample& sample : capture.drive()) {
    const Time at = sample.at - capture.start();
    if (std::exchange(open, (~sample.levels & gates) != 0) == open || at <= 0s) continue;
    if (at >= capture.length() || (open && readouts.size() == most_readouts)) break;
    if (open) readouts.push_back({at, at});
    if (!open && !readouts.empty()) readouts.back().to = at;
  }
  return readouts;
}

void add_charges(CcdReplay& replay, Tick travel, Overview& overview) {
  const imaging::CcdGeometry& chip = replay.type().geometry;
  const imaging::CcdPhysics& physics = replay.type().physics;
  const imaging::VerticalRegister& vertical = replay.ccd().vertical_register();
  for (std::size_t n = 0; n < overview.rows.size(); ++n) {
    const auto photodiodes = replay.photodiodes(chip.black_top + overview.rows[n]);
    const auto stage = static_cast<int>(
        ((overview.stages[n] - travel) % chip.stages() + chip.stages()) % chip.stages());
    for (const int x : overview.columns) {
      const int column = chip.black_left + x;
      int electrons = 0;
      for (int gate = 0; gate < 4; ++gate) electrons += vertical.charge(gate, stage, column);
      overview.photodiodes.push_back(code_of(photodiodes[column], physics.full_well));
      overview.packets.push_back(code_of(electrons, physics.packet_capacity()));
    }
  }
  for (const int x : overview.columns) {
    overview.horizontal.push_back(
        code_of(replay.ccd().horizontal_charge(chip.dummy_bits + chip.black_left + x),
                physics.packet_capacity()));
  }
}

}  // namespace

Overview overview_of(const FrameCapture& capture) {
  const imaging::CcdGeometry& chip = capture.sensor()->type.geometry;
  const DriveTiming& timing = capture.sensor()->timing;
  Overview overview{.columns = spread(grid_columns, chip.width, 2),
                    .rows = spread(grid_rows, chip.height, 4),
                    .readouts = readouts_of(capture)};
  for (const int row : overview.rows) overview.stages.push_back(1 + (chip.black_top + row) / 2);

  const Clock clock(timing.clock);
  for (Tick line = 0; line < timing.television->lines; ++line) {
    overview.moments.push_back(
        {clock.time_of(line * timing.line_clocks + timing.pause_start + timing.pause_width)});
  }
  for (const Span& readout : overview.readouts)
    overview.moments.insert(overview.moments.end(), {{readout.from - Time(1)}, {readout.to}});
  std::ranges::sort(overview.moments, {}, &Overview::Moment::at);

  CcdReplay replay(capture);
  replay.play_until({});
  // Until the frame's first readout, the packets are those of the field before.
  Tick origin = replay.ccd().vertical_register().travel() -
                (timing.television->lines - timing.even_readout_line);
  for (std::size_t n = 0; n < overview.moments.size(); ++n) {
    Overview::Moment& moment = overview.moments[n];
    const Tick shifts = replay.horizontal_shifts();
    replay.play_until(moment.at);
    if (n > 0) overview.moments[n - 1].shifts = replay.horizontal_shifts() > shifts;
    const Tick travel = replay.ccd().vertical_register().travel();
    if (std::ranges::count(overview.readouts, moment.at + Time(1), &Span::from) > 0)
      origin = travel;
    moment.travel = travel - origin;
    add_charges(replay, moment.travel, overview);
  }
  return overview;
}

}  // namespace camsim::lab
