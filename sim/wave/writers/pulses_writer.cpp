#include "sim/wave/writers/pulses_writer.hpp"

#include <array>
#include <bit>
#include <cmath>
#include <memory>
#include <optional>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/numbers.hpp"
#include "sim/wave/readers/pulses_reader.hpp"

namespace camsim::wave {
namespace {

class PulsesWriter : public MomentWriter {
 public:
  PulsesWriter(const Path& path, const Layout& layout)
      : MomentWriter(layout, Time(1)), file_(path), layout_(layout) {}

 private:
  /// Clock edges are rounded to picoseconds, so equal lengths may differ by this many.
  static constexpr Tick rounding = 2;

  struct Track {
    std::string text;
    std::optional<Tick> pulse_start;
    Tick first = 0;
    Tick last = 0;
    Tick width = 0;
    Tick period = 0;
    Tick count = 0;
  };

  void write_moment(Tick tick, PinMask levels, PinMask changed) override {
    const bool initial = !std::exchange(started_, true);
    for (; changed != 0; changed &= changed - 1) {
      const int bit = std::countr_zero(changed);
      Track& track = tracks_[bit];
      if (initial) {
        track.text = is_high(levels, bit) ? " starts high\n" : " starts low\n";
      } else if (track.pulse_start) {
        add_pulse(track, *track.pulse_start, tick - *track.pulse_start);
        track.pulse_start.reset();
      } else {
        track.pulse_start = tick;
      }
    }
  }

  void add_pulse(Track& track, Tick start, Tick width) const {
    constexpr Tick longest_run = 100'000;  // Keeps the period's rounding from adding up.
    if (track.count == 1) track.period = start - track.first;
    if (track.count == 0 || track.count == longest_run ||
        std::abs(width - track.width) > rounding ||
        std::abs(start - track.last - track.period) > rounding) {
      end_run(track);
      track.first = start;
      track.width = width;
    }
    track.last = start;
    ++track.count;
  }

  void end_run(Track& track) const {
    if (track.count == 0) return;
    track.text += fmt::format("  at {} for {}", clocks(track.first), clocks(track.width));
    if (track.count > 1) {
      track.text += fmt::format(" every {} times {}",
                                clocks(track.last - track.first, track.count - 1), track.count);
    }
    track.text += '\n';
    track.count = 0;
    constexpr std::size_t longest_track = 64 << 20;  // All tracks stay in memory until the end.
    if (track.text.size() > longest_track)
      fail("a pin has too many different pulses for .pulses or .svg; use .vcd or .fst");
  }

  /// `picoseconds / parts` in clocks, with no more digits than it takes.
  std::string clocks(Tick picoseconds, Tick parts = 1) const {
    const double per_picosecond = layout_.clock_hertz * 1e-12 / static_cast<double>(parts);
    const double exact = static_cast<double>(picoseconds) * per_picosecond;
    for (double scale = 1;; scale *= 10) {
      const double rounded = std::round(exact * scale) / scale;
      if (std::abs(rounded - exact) <= 2 * rounding * per_picosecond) return format_number(rounded);
    }
  }

  void close(Tick end) override {
    file_.write(fmt::format("{}\nclock {:.6f}\nlength {}\n", pulses_signature, layout_.clock_hertz,
                            clocks(end)));
    for (const Layout::Pin& pin : layout_.pins) {
      Track& track = tracks_[pin.bit];
      end_run(track);
      if (track.pulse_start) track.text += fmt::format("  at {}\n", clocks(*track.pulse_start));
      file_.write(pin.name + track.text);
    }
    file_.write("end\n");
    file_.commit();
  }

  AtomicFile file_;
  Layout layout_;
  std::array<Track, 64> tracks_;
  bool started_ = false;
};

}  // namespace

std::unique_ptr<Writer> create_pulses(const Path& path, const Layout& layout) {
  return std::make_unique<PulsesWriter>(path, layout);
}

}  // namespace camsim::wave
