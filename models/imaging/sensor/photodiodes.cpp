#include "models/imaging/sensor/photodiodes.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "models/imaging/kernels/kernels.hpp"
#include "models/imaging/kernels/prefetch.hpp"

namespace camsim::imaging {
namespace {

RowResponse response_of(const std::array<Rgb, 2>& filters, const Rgb& dose, double sensitivity) {
  std::array<Rgb, 2> electrons = filters;
  for (Rgb& column : electrons) {
    for (int c = 0; c < 3; ++c) column[c] *= dose[c] * sensitivity;
  }
  return RowResponse(electrons);
}

std::uint16_t packet_of(int charge, Overflow overflow) {
  return least(least(charge, overflow.well) + (most(charge - overflow.drained, 0) >> 3),
               UINT16_MAX);
}

}  // namespace

Photodiodes::Photodiodes(const CcdType& type, World& world)
    : type_(type),
      world_(world),
      is_blemished_(type.geometry.rows()),
      row_(type.geometry.columns()),
      no_packets_(type.geometry.columns()),
      smear_(type.geometry.columns()) {
  constexpr int border = 16;
  const CcdGeometry& chip = type.geometry;
  for (int n = 0; n < type.physics.blemishes; ++n) {
    const std::uint64_t bits = hash_of(~world.seed, n);
    blemishes_.push_back(
        {chip.black_top + border + static_cast<int>(bits % (chip.height - 2 * border)),
         chip.black_left + border + static_cast<int>((bits >> 20) % (chip.width - 2 * border)),
         12.0 + static_cast<double>((bits >> 40) % 12)});
    is_blemished_[blemishes_.back().row] = true;
  }
}

void Photodiodes::follow_xsub(Time at, bool low) {
  draining_ = low;
  if (!low) starts_.fill(at);
}

Photodiodes::Exposure Photodiodes::end_exposure(int gate, Time at) {
  Exposure exposure = exposure_until(gate, at);
  if (std::exchange(last_readout_, at) != at) exposure_ = at - start_of(gate, at);
  starts_[gate] = at;
  return exposure;
}

Photodiodes::Exposure Photodiodes::exposure_until(int gate, Time at) {
  const CcdPhysics& physics = type_.physics;
  const Time start = start_of(gate, at);
  const Rgb dose = world_.light.dose(start, at);
  const double dark =
      std::min(physics.dark_current * world_.dark_factor() * to_seconds(at - start), 1e5);
  std::vector<int> blemishes(blemishes_.size());
  std::ranges::transform(blemishes_, blemishes.begin(), [&](const Blemish& blemish) {
    return static_cast<int>(dark * blemish.dark_factor);
  });
  const int first_row = 1 - gate;
  const double margin = std::max(physics.blooming_margin * drain_share_, 1.0);
  return {{response_of((*type_.mosaic)[first_row], dose, physics.sensitivity),
           response_of((*type_.mosaic)[first_row + 2], dose, physics.sensitivity)},
          static_cast<int>(std::lround(dark)),
          std::move(blemishes),
          {physics.full_well, static_cast<int>(physics.full_well * margin)}};
}

const Photodiodes::Delivery& Photodiodes::empty_rows(int gate, Time at) {
  Exposure exposure = end_exposure(gate, at);
  const World::View view = world_.view_on(type_.geometry.canvas(), at);
  Gate& current = gates_[gate];
  const auto moved = [&] { return world_.difference(current.view, view); };
  if (current.exposure && current.exposure != exposure && moved() != Scene::everywhere())
    std::swap(current, earlier_gates_[gate]);
  const Scene::Region region = current.exposure == exposure ? moved() : Scene::everywhere();
  current.exposure = std::move(exposure);
  current.view = view;
  if (region.empty()) return current.delivery;
  region == Scene::everywhere() || current.shares_rows ? deliver(gate, at)
                                                       : deliver_anew(gate, region, at);
  return current.delivery;
}

void Photodiodes::deliver(int gate, Time at) {
  const CcdGeometry& chip = type_.geometry;
  auto& [exposure, view, packets, shares_rows, delivery] = gates_[gate];
  // A scene of a few long runs needs few rows. Growing leaves them where they are.
  packets.width = chip.columns();
  packets.height = 0;
  packets.values.reserve(static_cast<std::size_t>(chip.columns()) * chip.stages());
  const auto next_row = [&rows = packets] {
    rows.values.resize(
        std::max<std::size_t>(rows.values.size(), std::size_t{1} * ++rows.height * rows.width));
    return rows[rows.height - 1];
  };
  delivery.stages.assign(chip.stages(), no_packets());
  delivery.fullest_in_stage.assign(chip.stages(), 0);
  shares_rows = false;
  Scene& scene = world_.scene_on(chip.canvas());

  // What the last row under each pair of filters delivered serves for the rest of its run.
  struct Run {
    std::optional<int> start;
    const std::uint16_t* packets;
    int fullest;
  };
  std::array<Run, 2> runs{};
  for (int row = 1 - gate; row < chip.rows(); row += 2) {
    constexpr int optical_black = -1;
    const int y = row - chip.black_top;
    const int start = y >= 0 && y < chip.height ? scene.run_start(y, at) : optical_black;
    Run& run = runs[y >> 1 & 1];
    if (is_blemished_[row] || run.start != start) {
      std::uint16_t* own = next_row();
      prefetch(own, chip.columns());
      run = {is_blemished_[row] ? std::nullopt : std::optional(start), own,
             fill_row(*exposure, row, at, own)};
    } else if (start != optical_black) {
      shares_rows = true;
    }
    delivery.stages[1 + row / 2] = run.packets;
    delivery.fullest_in_stage[1 + row / 2] = run.fullest;
  }
  delivery.fullest = std::ranges::max(delivery.fullest_in_stage);
}

void Photodiodes::deliver_anew(int gate, const Scene::Region& region, Time at) {
  const CcdGeometry& chip = type_.geometry;
  auto& [exposure, view, packets, shares_rows, delivery] = gates_[gate];
  Scene& scene = world_.scene_on(chip.canvas());
  const auto [left, top, right, bottom] = region.in_blocks(chip.width);
  const int first = chip.black_top + std::max(top, 0);
  const int end = chip.black_top + std::min(bottom, chip.height);
  for (int row = first + (first % 2 == gate ? 1 : 0); row < end; row += 2) {
    // A row that has only just been drawn cannot be read at full speed.
    if (row + 2 < end) scene.row(row + 2 - chip.black_top, at);
    std::uint16_t* own = packets[0] + (delivery.stages[1 + row / 2] - packets[0]);
    int& fullest = delivery.fullest_in_stage[1 + row / 2];
    fullest = std::max(
        fullest, expose(*exposure, scene.row(row - chip.black_top, at), row, left, right, own));
    delivery.fullest = std::max(delivery.fullest, fullest);
  }
}

int Photodiodes::fill_row(const Exposure& exposure, int row, Time at, std::uint16_t* packets) {
  const CcdGeometry& chip = type_.geometry;
  const int y = row - chip.black_top;
  const std::uint16_t black = packet_of(exposure.dark, exposure.overflow);
  if (y < 0 || y >= chip.height) return std::fill_n(packets, chip.columns(), black), black;

  Scene& scene = world_.scene_on(chip.canvas());
  if (y + 2 < chip.height) prefetch(scene.row(y + 2, at), chip.width);
  std::fill_n(packets, chip.black_left, black);
  std::fill_n(packets + chip.black_left + chip.width, chip.black_right, black);
  return expose(exposure, scene.row(y, at), row, 0, chip.width, packets);
}

/// Fills the packets of the effective pixels from `left`, which is even, up to `right`.
int Photodiodes::expose(const Exposure& exposure, const SceneRow& light, int row, int left,
                        int right, std::uint16_t* packets) {
  const CcdGeometry& chip = type_.geometry;
  const RowResponse& response = exposure.responses[(row - chip.black_top) >> 1 & 1];
  const int first = chip.black_left + left, count = right - left;
  int fullest = response.expose(from_column(light, left), exposure.dark, exposure.overflow, count,
                                packets + first);
  if (!is_blemished_[row]) return fullest;

  response.expose(from_column(light, left), count, &row_[first]);
  for (std::size_t n = 0; n < blemishes_.size(); ++n) {
    const int column = blemishes_[n].column;
    if (blemishes_[n].row != row || column < first || column >= first + count) continue;
    row_[column] += exposure.blemishes[n];
    packets[column] = packet_of(row_[column] + exposure.dark, exposure.overflow);
    fullest = std::max<int>(fullest, packets[column]);
  }
  return fullest;
}

void Photodiodes::read_out(int gate, Time at, Packets& packets, int ahead) {
  empty_rows(gate, at).add_to(packets, ahead);
}

void Photodiodes::peek(int row, Time at, std::uint16_t* packets) {
  fill_row(exposure_until(1 - row % 2, at), row, at, packets);
}

void Photodiodes::Delivery::add_to(Packets& packets, int ahead) const {
  for (int stage = 1; stage < std::ssize(stages) && stage + ahead < packets.height; ++stage)
    merge_packets(stages[stage], packets.width, packets[stage + ahead]);
}

void Photodiodes::bloom(Packets& packets) const {
  const int capacity = type_.physics.packet_capacity();
  const int width = packets.width;
  if (fullest_packet(packets.values) <= capacity) return;

  // Half of the excess runs away from the output, and then the other half towards it.
  std::vector<int> carried(width);
  for (int stage = 0; stage < packets.height; ++stage)
    spill_half(capacity, width, packets[stage], carried.data());
  std::ranges::fill(carried, 0);
  for (int stage = packets.height - 1; stage >= 0; --stage)
    spill_all(capacity, width, packets[stage], carried.data());
}

void Photodiodes::work_out_smear(Time at) {
  constexpr Time travel = 16'700us;
  constexpr int row_step = 7;  // Odd, so that it meets all rows of the mosaic.
  const Time time = smear_time_ = at - at % smear_period;

  const CcdGeometry& chip = type_.geometry;
  // A packet lies beside two photodiodes.
  const double share = 2e-6 * type_.physics.smear_ppm * row_step / chip.height;
  const Rgb dose = world_.light.dose(time - travel, time);
  constexpr int extra_bits = 6;
  Scene& scene = world_.scene_on(chip.canvas());
  std::array<RowResponse, 4> responses;
  std::ranges::transform(*type_.mosaic, responses.begin(), [&](const auto& filters) {
    return response_of(filters, dose, type_.physics.sensitivity * share * (1 << extra_bits));
  });
  const std::pair cause(world_.view_on(chip.canvas(), time), responses);
  const auto before = std::exchange(smear_cause_, cause);
  const Scene::Region moved = before && before->second == responses
                                  ? world_.difference(before->first, cause.first)
                                  : Scene::everywhere();
  const Scene::Region region = moved.in_blocks(chip.width);
  if (region.empty()) return;

  const int count = region.right - region.left;
  std::vector<int> sums(count);
  for (int y = 0; y < chip.height; y += row_step) {
    responses[y % 4].expose(from_column(scene.row(y, time), region.left), count, row_.data());
    add_to_sums(row_.data(), count, sums.data());
  }
  for (int x = 0; x < count; ++x)
    smear_[chip.black_left + region.left + x] = least(sums[x] >> extra_bits, UINT16_MAX);
}

void Photodiodes::leave_register(Time at, const std::uint16_t* packets, int* electrons) {
  std::array<Word, widest_noise_row> biased;
  leave_register(at, packets, no_packets(), biased.data());
  remove_bias(biased.data(), type_.geometry.columns(), electrons);
}

void Photodiodes::leave_register(Time at, const std::uint16_t* packets, const std::uint16_t* more,
                                 Word* electrons) {
  update_smear(at);
  // By the line and not by the picosecond, so that a rounded copy of a waveform gives the same.
  const RowNoise noise(hash_of(world_.seed, at / noise_period_), type_.physics.read_noise);
  sum_packets({packets, more, smear_.data()}, type_.physics.packet_capacity(),
              world_.noise ? &noise.row() : nullptr, type_.geometry.columns(), electrons);
}

}  // namespace camsim::imaging
