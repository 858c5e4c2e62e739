#include "models/cxd4103/timing/outputs.hpp"

#include <algorithm>

#include "models/cxd4103/picture/digital_output.hpp"
#include "models/cxd4103/timing/pixel_clocks.hpp"

namespace camsim::cxd4103 {

using namespace drive;

namespace {

constexpr PinMask digital_pins = mask_of_range(first_digital_pin, P15);
constexpr int window_pin = P0 + 4;

/// Nothing is trimmed by more than this many clocks.
constexpr Tick reach = 2;

}  // namespace

// Assumed: DHD and DVD are HD and VD, and test outputs are low.
// It runs for every edge, and a parameter costs one load only where its name is inlined.
[[gnu::flatten]] PinMask Outputs::with_sync_pins(PinMask levels) const {
  constexpr int test = h_pause + 40;  // A bit that is never set.
  constexpr int s2_sources[] = {test, HD, VD, SYNC, test, test, FLD, test};
  constexpr int s3_sources[] = {HD, VD, HD, VD, test, test, FLD, test};
  constexpr int s4_sources[] = {test, test, HD, VD};
  const Parameters& p = parameters_;
  const auto copy = [&](int pin, int source) {
    levels = with_level(levels, mask_of(pin), is_high(levels, source));
  };
  levels |=
      ports.to_ulong() << P0 | mask_of(S1) | (s0 ? mask_of(S0) : 0) | (pcomp ? mask_of(PCOMP) : 0);
  if (!p.is("S0IN")) copy(S0, HD);
  if (!p.is("S1IN")) copy(S1, VD);
  copy(S2, s2_sources[p.get("S2SEL")]);
  copy(S3, s3_sources[p.get("S3SEL")]);
  copy(S4, s4_sources[p.get("S4SEL")]);
  if (p.is("VHOUT")) {
    copy(P0 + 5, VD);
    copy(P0 + 6, HD);
  }
  return levels & ~(p.is("YDSEL") ? digital_pins : 0) &
         ~(p.is("WINDOUT") ? mask_of(window_pin) : 0);
}

PinMask Outputs::taken_pins() const {
  const Parameters& p = parameters_;
  return (p.is("S0IN") ? 0 : mask_of(S0)) | (p.is("VHOUT") ? mask_of(P0 + 5, P0 + 6) : 0) |
         (p.is("YDSEL") ? digital_pins : 0) | (p.is("WINDOUT") ? mask_of(window_pin) : 0);
}

void Outputs::render(Time from, Time to, PinMask pins, std::vector<Sample>& out) const {
  constexpr PinMask in_reset =
      mask_of(HD, VD, SYNC, CBLK, XV3, XV4, XSG1, XSG2, XSUB, H1, XSHP, XSHD, XRS);
  if (timer == nullptr) return out.push_back({from, with_sync_pins(in_reset) & pins});
  if ((pins & ~line_rate_pins) == 0) return timer->render(from, to, pins, out);

  const Parameters& p = parameters_;
  const bool digital = p.is("DIFON") && (pins & (mask_of(DCK) | digital_pins)) != 0;
  const PinMask h_pll_pins =
      (compares_lines() ? mask_of(PCOMP) : 0) | (has_eck_hd() && !p.is("S2SEL") ? mask_of(S2) : 0);
  const PinMask timed = PixelClocks::pins | h_pll_pins |
                        (digital ? mask_of(DCK) | (p.is("YDSEL") ? digital_pins : 0) : 0) |
                        (p.is("WINDOUT") ? mask_of(window_pin) : 0);
  slow_.clear();
  moves_.clear();
  timer->render(from, to, line_rate_pins, slow_);
  for (const Sample& sample : slow_)
    moves_.push_back({sample.at, ~timed, with_sync_pins(sample.levels)});
  add_pixel_clocks(from, to, pins);
  if (digital) add_digital_video(from, to);
  if ((pins & h_pll_pins) != 0) add_h_pll(from, to, h_pll_pins);
  if (p.is("WINDOUT")) add_window();

  std::ranges::stable_sort(moves_, {}, &Move::at);
  out.push_back({from, 0});
  PinMask levels = 0;
  for (const Move& move : moves_) {
    if (move.at >= to) break;
    levels = (levels & ~move.pins) | (move.levels & move.pins);
    if (move.at <= out.back().at) {
      out.back().levels = levels & pins;
    } else if ((levels & pins) != out.back().levels) {
      out.push_back({move.at, levels & pins});
    }
  }
}

void Outputs::add_pixel_clocks(Time from, Time to, PinMask pins) const {
  const DriveTiming& timing = timer->timing();
  const Clock& quarters = timer->quarters();
  const PixelClocks clocks(parameters_);
  for (const PixelClock& clock : clocks.all()) {
    const PinMask pin = mask_of(clock.pin);
    if ((pins & pin) == 0) continue;
    const PinMask high = clock.inverted ? 0 : pin;
    const bool rests = clock.pin == H1 || clock.pin == H2;
    // A released pin reads high.
    moves_.push_back({Time::min(), pin,
                      clock.released    ? pin
                      : clock.pin == H2 ? high ^ pin
                                        : high});
    for (Tick n = quarters.tick_at(from) / 4 - reach;
         !clock.released && n <= quarters.tick_at(to) / 4 + reach; ++n) {
      const Tick into_pause = n - timer->line_start() - timing.pause_start;
      if (rests && into_pause >= 0 && into_pause < timing.pause_width) continue;
      moves_.push_back({quarters.time_of(4 * n + clock.rise_quarter) + clock.rise_trim, pin, high});
      moves_.push_back(
          {quarters.time_of(4 * n + clock.fall_quarter) + clock.fall_trim, pin, high ^ pin});
    }
  }
}

// The data change as DCK falls, unless that is inverted or delayed.
void Outputs::add_digital_video(Time from, Time to) const {
  const Clock& quarters = timer->quarters();
  Bytes bytes(2 * timer->timing().line_clocks);
  encode_digital_line(parameters_, picture->camera().frame(), timer->line(), bytes.data(),
                      choices_);
  const Time delay = 5ns * parameters_.get("DCKDL");
  const Tick inverted = parameters_.get("DCKINV");
  const bool on_ports = parameters_.is("YDSEL");
  for (Tick n = quarters.tick_at(from) - 4 * reach; n <= quarters.tick_at(to); ++n) {
    moves_.push_back({quarters.time_of(n) + delay, mask_of(DCK),
                      static_cast<PinMask>((n ^ inverted) & 1) << DCK});
    const Tick byte = n / 2 - 2 * timer->line_start();
    if (on_ports && n % 2 == 0 && byte >= 0 && byte < std::ssize(bytes)) {
      moves_.push_back(
          {quarters.time_of(n), digital_pins, PinMask{bytes[byte]} << first_digital_pin});
    }
  }
}

// Assumed: ECK-HD is as wide as HD. Its fall sets PCOMP, and the middle of MCK's line clears it.
void Outputs::add_h_pll(Time from, Time to, PinMask pins) const {
  const DriveTiming& timing = timer->timing();
  const PinMask comparator = pins & mask_of(PCOMP);
  const PinMask eck_hd = pins & mask_of(S2);
  const PinMask set = parameters_.is("PCMPINV") ? 0 : comparator;
  const Clock& reference = h_pll.reference();
  const Time width = Clock(timing.clock).time_of(timing.hd_width);
  for (Tick n = reference.tick_at(from); n <= reference.tick_at(to); ++n) {
    moves_.push_back({reference.time_of(n), pins, set});
    moves_.push_back({reference.time_of(n) + width, eck_hd, eck_hd});
  }
  const Tick middle = timer->line_start() + timing.line_clocks / 2;
  for (const Tick clock : {middle - timing.line_clocks, middle})
    moves_.push_back({timer->quarters().time_of(4 * clock), comparator, set ^ comparator});
}

void Outputs::add_window() const {
  const imaging::PictureLayout& layout = picture->camera().frame().layout;
  const auto row = layout.row_of(timer->line());
  if (!row) return;
  const auto [left, right] =
      displayed_window(parameters_, *row, layout.width, picture->camera().detector().cell_height());
  const auto time_of = [&](int column) {
    return timer->quarters().time_of(4 * (timer->line_start() + layout.first_clock + column));
  };
  moves_.push_back({time_of(left), mask_of(window_pin), mask_of(window_pin)});
  moves_.push_back({time_of(right), mask_of(window_pin), 0});
}

}  // namespace camsim::cxd4103
