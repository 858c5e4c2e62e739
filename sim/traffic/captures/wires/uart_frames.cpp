#include "sim/traffic/captures/wires/uart_frames.hpp"

#include <array>
#include <bit>
#include <utility>

#include "sim/base/duration.hpp"
#include "sim/traffic/captures/serial_format.hpp"

namespace camsim::traffic {
namespace {

constexpr double framing_cost = 6;
constexpr double break_cost = 3;
constexpr double parity_cost = 2;
constexpr double glitch_cost = 7;
constexpr double spike_cost = 4;  // For a glitch of one sample.
/// Half of all pulses are of one bit. Where none is, the rate may be twice the true one.
constexpr double wide_pulse_cost = 0.7;
constexpr double worst_edge_cost = 5;
constexpr double unread_edge_cost = 2;
/// In bits: how far a real edge strays, sampling apart; and the narrowest real pulse.
constexpr double edge_jitter = 0.06;
constexpr double narrowest_bit = 0.4;
constexpr std::size_t most_edges_in_frame = 128;

struct FrameReading {
  UartFrame frame;
  std::size_t next = 0;
  double misfit = 0;  ///< For how many bits the line is not at the level that was read.
  double timing_cost = 0;
  double sum_xx = 0, sum_xy = 0;
  int edges = 0;
  int glitches = 0;
  int single_bits = 0;
};

class FrameReader {
 public:
  FrameReader(const UartEdges& line, double bit)
      : line_(line), per_bit_(1 / bit), bits_(bits_in_frame(line.word)) {
    const double grid = picoseconds(line.sampling.grid) * per_bit_;
    const double step = grid < 0.55 ? grid : picoseconds(line.sampling.period) * per_bit_;
    weight_ = 0.5 / (edge_jitter * edge_jitter + step * step / 12);
  }

  /// In bits, from the edge `first` to the edge `n`.
  double place(std::size_t first, std::size_t n) const {
    return n < line_.times.size() ? picoseconds(line_.times[n] - line_.times[first]) * per_bit_
                                  : 1e30;
  }

  bool is_whole(std::size_t first) const {
    return picoseconds(line_.known_until - line_.times[first]) * per_bit_ >= bits_ - 0.5;
  }

  /// Whether the line is low for most of a bit from this fall on, and not just noise.
  bool starts_frame(std::size_t first) const {
    if (place(first, first + most_edges_in_frame) < bits_) return false;
    double low = 0;
    for (std::size_t n = first; low <= 0.5 && place(first, n) < 1; n += 2)
      low += std::min(place(first, n + 1), 1.0) - place(first, n);
    return low > 0.5;
  }

  /// A glitch just before a start bit looks like one just after its edge. The better fit decides.
  FrameReading read_from_best_start(std::size_t first) const {
    FrameReading reading = read(first);
    if (place(first, first + 2) >= 1 || !starts_frame(first + 2)) return reading;
    FrameReading later = read(first + 2);
    ++later.glitches;
    return later.misfit + place(first, first + 1) < reading.misfit ? later : reading;
  }

 private:
  FrameReading read(std::size_t first) const {
    FrameReading reading{{line_.times[first], 0, Uart::Damage::none}};
    const double phase = measure_edges(first, reading);

    std::array<double, 12> high{};
    std::size_t fall = first;
    do {
      const double from = place(first, fall + 1) - phase;
      const double to = std::min<double>(place(first, fall + 2) - phase, bits_);
      for (int n = static_cast<int>(std::clamp<double>(from, 0, bits_)); n < to; ++n)
        high[n] += std::max(0.0, std::min<double>(to, n + 1) - std::max<double>(from, n));
      fall += 2;
    } while (place(first, fall) - phase < bits_ - 0.5);
    reading.next = fall;

    unsigned levels = 0;
    for (int n = 0; n < bits_; ++n) {
      // A stop bit is seldom low, but a fast sender or a coarse sample often shortens it.
      if (n > 0 && high[n] >= (n == bits_ - 1 ? 0.38 : 0.5)) levels |= 1U << n;
      reading.misfit += (levels >> n & 1) != 0 ? 1 - high[n] : high[n];
    }
    const int falls = std::popcount(~levels & (levels << 1 | 1) & ((1U << bits_) - 1));
    reading.glitches = std::max(0, static_cast<int>(fall - first) / 2 - falls);
    judge(levels, reading.frame);
    return reading;
  }

  /// Returns how far the frame's edges are, on average, after the boundaries that its fall sets.
  double measure_edges(std::size_t first, FrameReading& reading) const {
    std::array<double, 32> boundaries, offsets;
    double phase = 0, sum = 0, sum_of_boundaries = 0;
    int& count = reading.edges;
    double before = -1, at = 0;
    for (std::size_t n = first; at - phase < bits_ - 0.5 && count < std::ssize(offsets); ++n) {
      const double after = place(first, n + 1);
      if (at - before >= narrowest_bit && after - at >= narrowest_bit) {
        const double boundary = std::floor(at - phase + 0.5);
        if (count > 0 && boundary - boundaries[count - 1] == 1) ++reading.single_bits;
        sum_of_boundaries += boundaries[count] = boundary;
        sum += offsets[count] = at - boundary;
        phase = sum / ++count;
      }
      before = std::exchange(at, after);
    }
    for (int n = 0; n < count; ++n) {
      const double x = boundaries[n] - sum_of_boundaries / count;
      const double y = offsets[n] - phase;
      reading.timing_cost += std::min(y * y * weight_, worst_edge_cost);
      reading.sum_xx += x * x;
      reading.sum_xy += x * y;
    }
    return phase;
  }

  void judge(unsigned levels, UartFrame& frame) const {
    const auto [data_bits, parity] = line_.word;
    frame.value = static_cast<Byte>(levels >> 1 & ((1U << data_bits) - 1));
    if (levels >> (bits_ - 1) == 0) {
      frame.damage = levels == 0 ? Uart::Damage::line_break : Uart::Damage::framing;
    } else if (parity != Parity::none &&
               (levels >> (bits_ - 2) & 1) != unsigned{parity_bit(frame.value, parity)}) {
      frame.damage = Uart::Damage::parity;
    }
  }

  const UartEdges& line_;
  double per_bit_;
  int bits_;
  double weight_;
};

double cost_of(Uart::Damage damage) {
  constexpr double costs[] = {0, parity_cost, framing_cost, break_cost};
  return costs[static_cast<int>(damage)];
}

double cost_of_glitches(const UartEdges& line, std::size_t first, std::size_t last, int count) {
  int spikes = 0;
  for (std::size_t n = first + 1; spikes < count && n < std::min(last, line.times.size()); ++n)
    spikes += line.sampling.is_one_sample(line.times[n] - line.times[n - 1]) ? 1 : 0;
  return spike_cost * spikes + glitch_cost * (count - spikes);
}

}  // namespace

UartFit fit_frames(const UartEdges& line, std::size_t first, std::size_t last, double bit,
                   double most_cost, std::vector<UartFrame>* frames) {
  const FrameReader reader(line, bit);
  UartFit fit{.next = first};
  double sum_xx = 0, sum_xy = 0, last_gap = 0;
  Time last_start{};
  while (fit.next < last && fit.cost <= most_cost) {
    if (!reader.is_whole(fit.next)) {
      fit.cost += unread_edge_cost * static_cast<double>(last - fit.next);
      fit.is_cut = true;
      break;
    }
    if (!reader.starts_frame(fit.next)) {
      fit.glitches.add(line.times[fit.next]);
      fit.cost += cost_of_glitches(line, fit.next, fit.next + 2, 1);
      fit.next += 2;
      continue;
    }
    const FrameReading reading = reader.read_from_best_start(fit.next);
    const UartFrame& frame = reading.frame;
    if (frames != nullptr) frames->push_back(frame);
    fit.cost += cost_of_glitches(line, fit.next, reading.next, reading.glitches);
    fit.next = reading.next;
    fit.cost += UartFit::frame_cost + reading.timing_cost + cost_of(frame.damage);
    fit.timing_cost += reading.timing_cost;
    fit.damaged += frame.damage == Uart::Damage::none ? 0 : 1;
    fit.edges += reading.edges;
    fit.single_bits += reading.single_bits;
    fit.rich_frames += reading.edges >= 4 ? 1 : 0;
    fit.glitches.add(frame.at, reading.glitches);
    sum_xx += reading.sum_xx;
    sum_xy += reading.sum_xy;

    const double gap = picoseconds(frame.at - std::exchange(last_start, frame.at)) / bit -
                       bits_in_frame(line.word);
    if (fit.frames++ > 0) {
      if (gap > 0.6 && std::abs(gap - last_gap) > 0.6) fit.uneven_gaps += fit.frames > 2 ? 1 : 0.4;
      last_gap = gap;
    }
    if (fit.frames >= 4 && fit.damaged == 0 && fit.glitches.count == 0 && reading.single_bits > 0 &&
        fit.timing_cost < fit.edges && reading.timing_cost < reading.edges) {
      fit.proven_until = fit.next;
    }
  }
  if (fit.single_bits == 0) fit.cost += wide_pulse_cost * std::max(fit.edges - fit.frames, 0);
  if (sum_xx > 0) fit.stretch = std::clamp(1 + sum_xy / sum_xx, 0.8, 1.25);
  return fit;
}

}  // namespace camsim::traffic
