#include "sim/lab/frame/close_up.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace camsim::lab {

using nlohmann::json;

namespace {

constexpr int patch_columns = 5;
constexpr int patch_stages = 3;
constexpr int last_cells = 3;

template <typename Item>
json listed(int count, Item item) {
  json list = json::array();
  for (int n = 0; n < count; ++n) list.push_back(item(n));
  return list;
}

json output_of(const CcdReplay& replay) {
  json output = json::array();
  for (const CcdReplay::OutputPoint& point : replay.output()) {
    output.push_back({{"at", (point.at - replay.capture().start()).count()},
                      {"millivolts", point.microvolts / 1000.0},
                      {"sample", is_high(point.rose, drive::SHP)   ? "SHP"
                                 : is_high(point.rose, drive::SHD) ? "SHD"
                                                                   : ""}});
  }
  return output;
}

}  // namespace

json close_up(CcdReplay& replay, Time time, int column, int row) {
  replay.play_until(time);
  const imaging::ChargeCcd& ccd = replay.ccd();
  const imaging::CcdGeometry& chip = replay.type().geometry;
  const int left = chip.black_left + std::clamp(column, 0, chip.width - patch_columns);
  const int stage = 1 + (chip.black_top + std::clamp(row, 0, chip.height - 2 * patch_stages)) / 2;
  const auto is_up = [&](int bit) { return is_high(replay.levels(), bit); };
  const auto patch = [](int count, auto charge) {
    return listed(patch_stages, [&](int s) {
      return listed(patch_columns,
                    [&](int x) { return listed(count, [&](int n) { return charge(s, x, n); }); });
    });
  };
  const auto cells = [&](int count, int first) {
    return listed(count, [&](int n) { return ccd.horizontal_charge(first + n); });
  };
  // Gate 0 has the odd rows.
  const auto row_of = [&](int s, int gate) { return 2 * (stage + s - 1) + 1 - gate; };
  return {{"at", time.count()},
          {"fullWell", replay.type().physics.full_well},
          {"stagesBelow", stage},
          {"cellsBetween", chip.dummy_bits + left - last_cells},
          {"photodiodes",
           patch(2, [&](int s, int x,
                        int gate) { return replay.photodiodes(row_of(s, gate))[left + x]; })},
          {"column", left - chip.black_left},
          {"row", row_of(0, 1) - chip.black_top},
          {"vertical", patch(4,
                             [&](int s, int x, int gate) {
                               return ccd.vertical_register().charge(gate, stage + s, left + x);
                             })},
          {"wells", listed(4, [&](int gate) { return !is_up(drive::XV1 + gate); })},
          {"horizontal", cells(patch_columns, chip.dummy_bits + left)},
          {"lastCells", cells(last_cells, 0)},
          {"node",
           std::max(-ccd.output_microvolts(), 0) / imaging::CcdPhysics::microvolts_per_electron},
          {"h1", is_up(drive::H1)},
          {"h2", is_up(drive::H2)},
          {"resetting", is_up(drive::RG)},
          {"draining", !is_up(drive::XSUB)},
          {"reading", listed(2, [&](int gate) { return !is_up(drive::XSG1 + gate); })},
          {"output", output_of(replay)}};
}

}  // namespace camsim::lab
