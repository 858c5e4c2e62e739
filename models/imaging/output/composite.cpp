#include "models/imaging/output/composite.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <optional>
#include <utility>

#include "models/imaging/output/output_kernels.hpp"

namespace camsim::imaging {
namespace {

struct Cable {
  int white;
  int sync;
  int burst;  ///< Its amplitude.
  Frequency subcarrier;
  Time burst_delay;  ///< After sync's fall.
  int burst_cycles;
  bool alternates;
};

constexpr Cable ntsc_cable{23406, -9362, 4681, {315'000'000, 88}, 5300ns, 9, false};
constexpr Cable pal_cable{22938, -9830, 4915, {17'734'475, 4}, 5600ns, 10, true};

/// The signal processing's delay, which centres the pixels between the blanking edges.
constexpr Time picture_delay = 490ns;

class LineEncoder {
 public:
  explicit LineEncoder(const AnalogueFrame& frame)
      : frame_(frame),
        timing_(frame.schedule.timing()),
        cable_(timing_.television->lines == 525 ? ntsc_cable : pal_cable),
        oversampling_(composite_samples_per_clock(timing_)),
        length_(timing_.line_clocks * oversampling_),
        rate_(frame.pulled_clock.value_or(timing_.clock).hertz() * oversampling_),
        first_(frame.layout.first_clock * oversampling_ + samples_in(picture_delay)),
        sine_(length_),
        cosine_(length_),
        luma_(2 * length_),
        u_(2 * length_),
        v_(2 * length_) {
    for (int n = 0; n < length_ && frame.colour; ++n) {
      const double angle = 2 * std::numbers::pi * cable_.subcarrier.hertz() * n / rate_;
      sine_[n] = static_cast<int>(std::lround(std::sin(angle) * (1 << carrier_bits)));
      cosine_[n] = static_cast<int>(std::lround(std::cos(angle) * (1 << carrier_bits)));
    }
  }

  int length() const { return length_; }

  /// `chroma` is added to, and may be `luma`.
  void encode(int line, Tick lines_since_power_on, std::int16_t* luma, std::int16_t* chroma) {
    load_row(frame_.layout.row_of(line));
    const bool has_burst = add_sync_and_blanking(line) && !blanks_burst(line, lines_since_power_on);
    std::copy_n(luma_.data(), length_, luma);
    if (!frame_.colour) return;
    if (has_burst) add_burst();
    modulate(line, lines_since_power_on, chroma);
  }

 private:
  /// What U and V are multiplied by along a line.
  struct Carrier {
    std::array<int, 2> start{};  ///< The sine and cosine of its phase.
    std::vector<int> for_u, for_v;
  };

  int samples_in(Time time) const {
    return static_cast<int>(std::lround(to_seconds(time) * rate_));
  }

  void load_row(std::optional<int> row) {
    // The picture covers what the line before left in its place.
    const int cleared = row ? first_ : length_;
    std::fill_n(luma_.data(), length_,
                word(video_black(*timing_.television) * cable_.white / video_white));
    std::fill_n(u_.data(), cleared, 0);
    std::fill_n(v_.data(), cleared, 0);
    if (!row) return;
    static_assert(video_white == 1 << 10, "The kernels divide by this.");
    const auto gain = [&](double scale) {
      return static_cast<int>(std::lround(scale * cable_.white));
    };
    stretch_luma(frame_.y[*row], cable_.white, oversampling_, frame_.y.width, &luma_[first_]);
    if (!frame_.colour) return;
    const int copies = 2 * oversampling_;
    stretch_chroma(frame_.blue[*row], gain(0.493), copies, frame_.blue.width, &u_[first_]);
    stretch_chroma(frame_.red[*row], gain(0.877), copies, frame_.red.width, &v_[first_]);
  }

  /// Returns whether the line starts with an ordinary sync pulse.
  bool add_sync_and_blanking(int line) {
    const auto edges = frame_.schedule.table(line).from(0);
    int first_sync_clocks = 0;
    for (std::size_t n = 0; n < edges.size(); ++n) {
      const int end = n + 1 < edges.size() ? edges[n + 1].clock : timing_.line_clocks;
      const bool sync = !is_high(edges[n].levels, drive::SYNC);
      if (!sync && is_high(edges[n].levels, drive::CBLK)) continue;
      if (sync && edges[n].clock < timing_.line_clocks / 2)
        first_sync_clocks += end - edges[n].clock;
      const int start = edges[n].clock * oversampling_;
      const int count = end * oversampling_ - start;
      std::fill_n(&luma_[start], count, word(sync ? cable_.sync : 0));
      std::fill_n(&u_[start], count, 0);
      std::fill_n(&v_[start], count, 0);
    }
    return first_sync_clocks == timing_.sync_width;
  }

  /// BT.470's sequence of four fields: each field's first and last burst have V positive.
  bool blanks_burst(int line, Tick lines_since_power_on) const {
    const bool outermost = line == 6 || line == 310 || line == 319 || line == 622;
    return cable_.alternates && (line == 623 || (outermost && lines_since_power_on % 2 != 0));
  }

  void add_burst() {
    const int start = timing_.sync_start * oversampling_ + samples_in(cable_.burst_delay);
    const int count =
        static_cast<int>(std::lround(cable_.burst_cycles * rate_ / cable_.subcarrier.hertz()));
    const int part =
        cable_.alternates ? static_cast<int>(cable_.burst / std::numbers::sqrt2) : cable_.burst;
    std::fill_n(&u_[start], count, -part);
    std::fill_n(&v_[start], count, cable_.alternates ? part : 0);
  }

  /// NTSC's carrier repeats after two lines, so the last odd and the last even line's are kept.
  const Carrier& carrier_of(bool odd_line, int line_sine, int line_cosine) {
    Carrier& carrier = carriers_[odd_line ? 1 : 0];
    const std::array start{line_sine, line_cosine};
    if (std::exchange(carrier.start, start) == start) return carrier;
    carrier.for_u.resize(length_);
    carrier.for_v.resize(length_);
    const int v_sign = cable_.alternates && odd_line ? -1 : 1;
    advance_carrier(sine_.data(), cosine_.data(), start, v_sign, length_, carrier.for_u.data(),
                    carrier.for_v.data());
    return carrier;
  }

  /// In radians, at the start of a line.
  double carrier_phase(int line, Tick lines_since_power_on) const {
    if (frame_.pulled_clock) {
      const double seconds = to_seconds(frame_.start) + (line - 1) * length_ / rate_;
      return 2 * std::numbers::pi * std::fmod(seconds * cable_.subcarrier.hertz(), 1);
    }
    const Frequency line_rate = timing_.raster().line_rate();
    const __int128 cycles =
        __int128{lines_since_power_on} * cable_.subcarrier.numerator * line_rate.denominator;
    const std::int64_t whole = cable_.subcarrier.denominator * line_rate.numerator;
    return 2 * std::numbers::pi * static_cast<double>(cycles % whole) / static_cast<double>(whole);
  }

  void modulate(int line, Tick lines_since_power_on, std::int16_t* out) {
    const double phase = frame_.subcarrier_phase + carrier_phase(line, lines_since_power_on);
    const auto line_sine = static_cast<int>(std::lround(std::sin(phase) * (1 << carrier_bits)));
    const auto line_cosine = static_cast<int>(std::lround(std::cos(phase) * (1 << carrier_bits)));
    const Carrier& carrier = carrier_of(lines_since_power_on % 2 != 0, line_sine, line_cosine);
    add_modulated(u_.data(), v_.data(), carrier.for_u.data(), carrier.for_v.data(), length_, out);
  }

  const AnalogueFrame& frame_;
  const DriveTiming& timing_;
  const Cable& cable_;
  int oversampling_;
  int length_;
  double rate_;
  int first_;
  std::vector<int> sine_, cosine_;
  std::array<Carrier, 2> carriers_;
  std::vector<std::int16_t> luma_;
  std::vector<int> u_, v_;
};

}  // namespace

int composite_samples_per_clock(const DriveTiming& timing) {
  return timing.clock.hertz() < 13e6 ? 2 : 1;
}

void encode_composite(const AnalogueFrame& frame, bool separate, Picture& picture) {
  LineEncoder encoder(frame);
  const Raster raster = frame.schedule.timing().raster();
  const std::size_t size = static_cast<std::size_t>(raster.lines_per_frame) * encoder.length();
  picture.composite.resize(size);
  picture.chroma.assign(separate ? size : 0, 0);
  const Tick first_line =
      Clock(raster.frame_rate()).tick_at(frame.start + 1ms) * raster.lines_per_frame;
  for (int line = 0; line < raster.lines_per_frame; ++line) {
    std::int16_t* luma = &picture.composite[line * encoder.length()];
    encoder.encode(line + 1, first_line + line, luma,
                   separate ? &picture.chroma[line * encoder.length()] : luma);
  }
}

}  // namespace camsim::imaging
