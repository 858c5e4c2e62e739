#include "sim/lab/charge_replay.hpp"

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

namespace camsim::lab {

using nlohmann::json;

namespace {
constexpr int patch_columns = 5;
constexpr int patch_stages = 3;
constexpr int last_cells = 3;
constexpr int output_clocks = 6;

template <typename Item>
json listed(int count, Item item) {
  json list = json::array();
  for (int n = 0; n < count; ++n) list.push_back(item(n));
  return list;
}
}  // namespace

void ChargeReplay::rewind() {
  const Cxd1261Board::Sensor& sensor = *capture_.sensor();
  ccd_.emplace(sensor.type, *sensor.world);
  ccd_->photodiodes().start_exposures(sensor.exposure_starts);
  ccd_->preset(capture_.samples().front().levels);
  played_ = 1;
  output_.clear();
}

void ChargeReplay::play_until(Time time) {
  if (!ccd_ || time < now_) rewind();
  now_ = time;
  const std::span<const Sample> samples = capture_.samples();
  const Time shown_from = time - Clock(capture_.raster().clock).time_of(output_clocks);
  for (; played_ < samples.size() && samples[played_].at <= time; ++played_) {
    const auto [at, levels] = samples[played_];
    const PinMask changed = levels ^ samples[played_ - 1].levels;
    ccd_->follow(at, levels, changed);
    if (at >= shown_from) output_.push_back({at, ccd_->output_microvolts(), changed & levels});
  }
  while (!output_.empty() && output_.front().at < shown_from) output_.pop_front();
}

/// What a readout at this moment would find, tried on a copy.
json ChargeReplay::photodiodes(int column, int first_stage) {
  imaging::Photodiodes copy = ccd_->photodiodes();
  const imaging::CcdGeometry& chip = copy.type().geometry;
  const imaging::Packets none(chip.columns(), chip.stages() + 1);
  std::array<imaging::Packets, 2> found{none, none};
  for (const int gate : {0, 1}) copy.read_out(gate, now_, found[gate]);
  return listed(patch_stages, [&](int stage) {
    return listed(patch_columns, [&](int x) {
      return listed(2, [&](int gate) { return found[gate][first_stage + stage][column + x]; });
    });
  });
}

json ChargeReplay::at(Time time, int column, int row) {
  const Time start = capture_.picture().start;
  play_until(start + time);
  const imaging::CcdType& type = capture_.sensor()->type;
  const imaging::CcdGeometry& chip = type.geometry;
  const int left = chip.black_left + std::clamp(column, 0, chip.width - patch_columns);
  const int stage = 1 + (chip.black_top + std::clamp(row, 0, chip.height - 2 * patch_stages)) / 2;
  const PinMask levels = capture_.samples()[played_ - 1].levels;
  const auto is_up = [levels](int bit) { return is_high(levels, bit); };

  json output = json::array();
  for (const OutputPoint& point : output_) {
    output.push_back({{"at", (point.at - start).count()},
                      {"millivolts", point.microvolts / 1000.0},
                      {"sample", is_high(point.rose, drive::SHP)   ? "SHP"
                                 : is_high(point.rose, drive::SHD) ? "SHD"
                                                                   : ""}});
  }
  const auto cell = [this](int first) {
    return [=, this](int n) { return ccd_->horizontal_charge(first + n); };
  };
  return {{"at", time.count()},
          {"fullWell", type.physics.full_well},
          {"stagesBelow", stage},
          {"cellsBetween", chip.dummy_bits + left - last_cells},
          {"photodiodes", photodiodes(left, stage)},
          {"vertical", listed(patch_stages,
                              [&](int s) {
                                return listed(patch_columns, [&](int x) {
                                  return listed(4, [&](int gate) {
                                    return ccd_->vertical_register().charge(gate, stage + s,
                                                                            left + x);
                                  });
                                });
                              })},
          {"wells", listed(4, [&](int gate) { return !is_up(drive::XV1 + gate); })},
          {"horizontal", listed(patch_columns, cell(chip.dummy_bits + left))},
          {"lastCells", listed(last_cells, cell(0))},
          {"node",
           std::max(-ccd_->output_microvolts(), 0) / imaging::CcdPhysics::microvolts_per_electron},
          {"h1", is_up(drive::H1)},
          {"h2", is_up(drive::H2)},
          {"resetting", is_up(drive::RG)},
          {"draining", !is_up(drive::XSUB)},
          {"reading", listed(2, [&](int gate) { return !is_up(drive::XSG1 + gate); })},
          {"output", output}};
}

}  // namespace camsim::lab
