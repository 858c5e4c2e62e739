// The hot loops from light to the ADC's codes. kernels.hpp declares a few more, and has the rules
// that all kernels follow.
#pragma once

#include "models/imaging/kernels/kernels.hpp"

namespace camsim::imaging {

/// `weigh_colours`, and then `add_to_packets` on empty packets, in one pass. Returns the electrons
/// of the fullest packet.
int fill_packets(const SceneRow& scene, const ColumnWeights& weights, int bits, int ceiling,
                 int dark, Overflow overflow, int count, std::uint16_t* packets);

/// The random numbers for one row. That of pixel x is first[x] - second[x], which has a standard
/// deviation of 2^8 and stays under 2^11.
struct NoiseRow {
  const std::int16_t* first;
  const std::int16_t* second;
  int read_variance;  ///< In electrons squared; at most 10^6.

  /// The electrons of pixel `x`, with their shot noise and the read noise.
  int added_to(int electrons, int x) const {
    const auto variance = static_cast<float>(most(electrons, 0) + read_variance);
    const auto deviation = static_cast<int>(__builtin_sqrtf(variance));
    return electrons + scale_down(deviation * word(first[x] - second[x]), 8);
  }
};

/// In place: adds `noise` to each pixel.
void add_row_noise(NoiseRow noise, int count, int* electrons);

/// In place: adds `dark` electrons to each pixel, limits it to `well`, and then adds `noise`,
/// unless that is null.
void collect_charge(int dark, int well, const NoiseRow* noise, int count, int* electrons);

/// The electrons of the fullest packet, or 0 if there are no packets.
int fullest_packet(std::span<const std::uint16_t> packets);

/// One row's step of blooming. A packet over `capacity` gives half of its excess to `carried`, the
/// charge that runs along its column. A packet that has room fills up from there.
void spill_half(int capacity, int count, std::uint16_t* packets, int* carried);
/// As `spill_half`, but a packet gives all of its excess.
void spill_all(int capacity, int count, std::uint16_t* packets, int* carried);

/// A biased count of electrons is this much too low, so that it fits a `Word` even with its noise.
inline constexpr int electron_bias = 1 << 14;

/// Adds three lines of packets, limits each sum to `capacity`, and then adds `noise`, unless that
/// is null. The `electrons` are biased.
void sum_packets(const std::array<const std::uint16_t*, 3>& lines, int capacity,
                 const NoiseRow* noise, int count, Word* electrons);

/// An amplifier and a 10-bit ADC, code = pedestal + electrons * gain / 2^14, and the black clamp
/// behind them, out = (code - black) * scale / 2^10.
struct Digitiser {
  int gain;  ///< Under 2^16.
  int pedestal;
  std::array<int, 2> black;  ///< For even and odd columns.
  int scale;
};

/// Turns biased `electrons` into a digital signal.
void digitise_line(const Word* electrons, const Digitiser& how, int count, std::int16_t* out);

/// electrons = biased + `electron_bias`.
void remove_bias(const Word* biased, int count, int* electrons);

}  // namespace camsim::imaging
