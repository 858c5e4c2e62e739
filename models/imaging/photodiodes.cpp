#include "models/imaging/photodiodes.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "models/imaging/kernels.hpp"
#include "models/imaging/simd.hpp"

namespace camsim::imaging {
namespace {

RowResponse response_of(const std::array<Rgb, 2>& filters, const Rgb& dose, double sensitivity) {
  std::array<Rgb, 2> electrons = filters;
  for (Rgb& column : electrons) {
    for (int c = 0; c < 3; ++c) column[c] *= dose[c] * sensitivity;
  }
  return RowResponse(electrons);
}

}  // namespace

Photodiodes::Photodiodes(const CcdType& type, World& world)
    : type_(type), world_(world), row_(type.geometry.columns()), smear_(type.geometry.columns()) {
  constexpr int border = 16;
  const CcdGeometry& chip = type.geometry;
  for (int n = 0; n < type.physics.blemishes; ++n) {
    const std::uint64_t bits = hash_of(~world.seed, n);
    blemishes_.push_back(
        {chip.black_top + border + static_cast<int>(bits % (chip.height - 2 * border)),
         chip.black_left + border + static_cast<int>((bits >> 20) % (chip.width - 2 * border)),
         12.0 + static_cast<double>((bits >> 40) % 12)});
  }
}

void Photodiodes::follow_xsub(Time at, bool low) {
  draining_ = low;
  if (!low) starts_.fill(at);
}

void Photodiodes::read_out(int gate, Time at, Packets& packets, int ahead) {
  const CcdGeometry& chip = type_.geometry;
  const CcdPhysics& physics = type_.physics;
  const Time start = draining_ ? at : std::min(starts_[gate], at);
  starts_[gate] = at;
  if (std::exchange(last_readout_, at) != at) exposure_ = at - start;

  const Rgb dose = world_.light.dose(start, at);
  const double dark =
      std::min(physics.dark_current * world_.dark_factor() * to_seconds(at - start), 1e5);
  const int first_row = 1 - gate;
  const RowResponse responses[] = {
      response_of((*type_.mosaic)[first_row], dose, physics.sensitivity),
      response_of((*type_.mosaic)[first_row + 2], dose, physics.sensitivity)};
  Scene& scene = world_.scene_on(chip.canvas());
  const auto dark_electrons = static_cast<int>(std::lround(dark));
  const double margin = std::max(physics.blooming_margin * drain_share_, 1.0);
  const Overflow overflow{physics.full_well, static_cast<int>(physics.full_well * margin)};

  // What the last row under each pair of filters delivered serves for the rest of its run.
  Packets delivered(chip.columns(), 2);
  std::array<std::optional<int>, 2> delivered_runs;
  for (int row = first_row; row < chip.rows(); row += 2) {
    constexpr int optical_black = -1;
    const int y = row - chip.black_top;
    const int filters = y >> 1 & 1;
    const int run = y >= 0 && y < chip.height ? scene.run_start(y, at) : optical_black;
    const bool blemished = std::ranges::count(blemishes_, row, &Blemish::row) > 0;
    if (blemished || delivered_runs[filters] != run) {
      if (run == optical_black) {
        std::ranges::fill(row_, 0);
      } else {
        responses[filters].expose(scene.row(y, at), chip.width, &row_[chip.black_left]);
        if (y + 2 < chip.height) prefetch(scene.row(y + 2, at), chip.width);
      }
      for (const Blemish& blemish : blemishes_) {
        if (blemish.row == row)
          row_[blemish.column] += static_cast<int>(dark * blemish.dark_factor);
      }
      std::fill_n(delivered[filters], chip.columns(), 0);
      add_to_packets(row_.data(), dark_electrons, overflow, chip.columns(), delivered[filters]);
      delivered_runs[filters] = blemished ? std::nullopt : std::optional(run);
    }
    merge_packets(delivered[filters], chip.columns(), packets[1 + row / 2 + ahead]);
  }
}

void Photodiodes::bloom(Packets& packets) const {
  const int capacity = type_.physics.packet_capacity();
  const int width = packets.width;
  const int fullest = vectorised([charges = packets.values.data(), count = packets.values.size()] {
    std::uint16_t highest = 0;
    for (std::size_t n = 0; n < count; ++n) highest = charges[n] > highest ? charges[n] : highest;
    return highest;
  });
  if (fullest <= capacity) return;

  // Half of the excess runs away from the output, and then the other half towards it.
  std::vector<int> carried(width);
  for (int stage = 0; stage < packets.height; ++stage) {
    for_each_pixel(width, [=, row = packets[stage], carry = carried.data()](int x) {
      const int excess = most(row[x] - capacity, 0);
      const int taken = least(carry[x], most(capacity - row[x], 0));
      carry[x] += excess / 2 - taken;
      row[x] += taken - excess / 2;
    });
  }
  std::ranges::fill(carried, 0);
  for (int stage = packets.height - 1; stage >= 0; --stage) {
    for_each_pixel(width, [=, row = packets[stage], carry = carried.data()](int x) {
      const int total = row[x] + carry[x];
      row[x] = least(total, capacity);
      carry[x] = most(total - capacity, 0);
    });
  }
}

void Photodiodes::update_smear(Time at) {
  constexpr Time refresh = 20ms;
  constexpr Time travel = 16'700us;
  constexpr int row_step = 7;  // Odd, so that it meets all rows of the mosaic.
  const Time time = at - at % refresh;
  if (std::exchange(smear_time_, time) == time) return;

  const CcdGeometry& chip = type_.geometry;
  // A packet lies beside two photodiodes.
  const double share = 2e-6 * type_.physics.smear_ppm * row_step / chip.height;
  const Rgb dose = world_.light.dose(time - travel, time);
  constexpr int extra_bits = 6;
  Scene& scene = world_.scene_on(chip.canvas());
  std::ranges::fill(smear_, 0);
  std::array<RowResponse, 4> responses;
  std::ranges::transform(*type_.mosaic, responses.begin(), [&](const auto& filters) {
    return response_of(filters, dose, type_.physics.sensitivity * share * (1 << extra_bits));
  });
  for (int y = 0; y < chip.height; y += row_step) {
    responses[y % 4].expose(scene.row(y, time), chip.width, row_.data());
    for_each_pixel(chip.width, [sum = &smear_[chip.black_left], row = row_.data()](int x) {
      sum[x] += row[x];
    });
  }
  for (int& electrons : smear_) electrons >>= extra_bits;
  std::ranges::fill(row_, 0);
}

void Photodiodes::leave_register(Time at, const std::uint16_t* packets, int* electrons) {
  update_smear(at);
  const int columns = type_.geometry.columns();
  const auto smeared = [=, smear = smear_.data(), capacity = type_.physics.packet_capacity()](
                           int x) { return least(packets[x] + smear[x], capacity); };
  if (!world_.noise)
    return for_each_pixel_overlapping(columns, [=](int x) { electrons[x] = smeared(x); });
  // By the line and not by the picosecond, so that a rounded copy of a waveform gives the same.
  const RowNoise noise(hash_of(world_.seed, at / noise_period_), type_.physics.read_noise);
  for_each_pixel_overlapping(columns, [=](int x) { electrons[x] = noise.added_to(smeared(x), x); });
}

}  // namespace camsim::imaging
