#include "sim/wave/chart/dimension_layout.hpp"

#include <algorithm>
#include <cmath>

#include "sim/wave/chart/lettering.hpp"

namespace camsim::wave {
namespace {

class DimensionLayout {
 public:
  DimensionLayout(const Chart& chart, const Sheet& sheet) : chart_(chart), sheet_(sheet) {
    // A label keeps clear of extension lines, so all of those must be known first.
    for (const Dimension& dimension : chart.dimensions()) placed_.push_back(ends_of(dimension));
    for (std::size_t n = 0; n < placed_.size(); ++n) {
      PlacedDimension dimension = placed_[n];
      place_label(dimension, chart.dimensions()[n].label);
      for (dimension.lane = first_explicit_lane; !has_room(dimension);) ++dimension.lane;
      placed_[n] = std::move(dimension);
    }
  }

  /// Dimensions the first pulse of each width that has room, and then the period.
  void add_pulses(int row, const std::vector<Chart::Stretch>& stretches) {
    constexpr std::size_t most_widths = 4;
    const std::vector<Pulse> pulses = pulses_in(stretches);
    std::vector<Time> shown;
    for (const Pulse& pulse : pulses) {
      if (is_explicit(row, pulse.start, pulse.end)) shown.push_back(pulse.width());
    }
    for (const Pulse& pulse : pulses) {
      const auto is_shown = [&](Time width) { return are_alike(width, pulse.width()); };
      if (shown.size() >= most_widths || std::ranges::any_of(shown, is_shown)) continue;
      if (auto width = automatic(row, pulse.start, pulse.end, ""); width && has_room(*width)) {
        placed_.push_back(std::move(*width));
        shown.push_back(pulse.width());
      }
    }
    if (is_periodic(pulses, stretches)) add_period(row, pulses);
  }

  std::vector<PlacedDimension> take() { return std::move(placed_); }

 private:
  /// The lanes below it are for automatic widths and periods.
  static constexpr int first_explicit_lane = 2;
  static constexpr int no_lane = -1;

  struct Pulse {
    Time start, end;
    std::size_t stretch;

    Time width() const { return end - start; }
  };

  /// The whole pulses of one level: the level whose pulses are mostly the shorter ones.
  static std::vector<Pulse> pulses_in(const std::vector<Chart::Stretch>& all) {
    const auto is_known = [&](std::size_t n) {
      return all[n].is_busy || all[n].level <= Level::high;
    };
    std::vector<Pulse> lows, highs;
    for (std::size_t n = 1; n + 1 < all.size(); ++n) {
      const Pulse pulse{all[n].start, all[n + 1].start, n};
      if (all[n].level <= Level::high && is_known(n - 1) && is_known(n + 1) &&
          pulse.end > pulse.start)
        (all[n].level == Level::high ? highs : lows).push_back(pulse);
    }
    if (lows.empty() || highs.empty()) return lows.empty() ? highs : lows;
    const auto median = [](std::vector<Pulse> pulses) {
      std::ranges::sort(pulses, {}, &Pulse::width);
      return pulses[(pulses.size() - 1) / 2].width();
    };
    // A clock's halves are about equal, and its pulse is then the high one.
    return median(highs) - median(lows) <= median(lows) / 10 ? highs : lows;
  }

  /// Whether all pulses are of one width and evenly spaced, over at least two periods. Those that
  /// the chart's borders cut count with the edge that they show.
  bool is_periodic(const std::vector<Pulse>& pulses, const std::vector<Chart::Stretch>& all) const {
    if (pulses.size() < 2) return false;
    std::vector<Time> periods;
    for (std::size_t n = 1; n < pulses.size(); ++n) {
      if (pulses[n].stretch != pulses[n - 1].stretch + 2 ||
          !are_alike(pulses[n].width(), pulses[0].width()))
        return false;
      periods.push_back(pulses[n].start - pulses[n - 1].start);
    }
    const std::size_t first = pulses.front().stretch;
    const std::size_t last = pulses.back().stretch;
    if (first >= 2 && all[first - 2].level == all[first].level)
      periods.push_back(pulses.front().end - all[first - 1].start);
    if (last + 2 < all.size() && all[last + 2].level == all[last].level)
      periods.push_back(all[last + 2].start - pulses.back().start);
    return periods.size() >= 2 &&
           std::ranges::all_of(periods, [&](Time one) { return are_alike(one, periods[0]); });
  }

  void add_period(int row, const std::vector<Pulse>& pulses) {
    for (std::size_t n = 1; n < pulses.size(); ++n) {
      if (is_explicit(row, pulses[n - 1].start, pulses[n].start)) return;
    }
    for (int lane = 0; lane < first_explicit_lane; ++lane) {
      for (std::size_t n = 1; n < pulses.size(); ++n) {
        auto period = automatic(row, pulses[n - 1].start, pulses[n].start, "period ");
        if (!period || !period->has_label_inside()) continue;
        period->lane = lane;
        if (has_room(*period)) return placed_.push_back(std::move(*period));
      }
    }
  }

  /// A capture's pulses jitter, and a simulation's may be only a few ticks long.
  bool are_alike(Time a, Time b) const {
    return std::chrono::abs(a - b) <= std::clamp(chart_.pulse_labels()->slack, a / 100, a / 8);
  }

  bool is_explicit(int row, Time from, Time to) const {
    return std::ranges::any_of(chart_.dimensions(), [&](const Dimension& one) {
      return one.from == from && one.to == to && one.from_pin == one.to_pin &&
             chart_.find_row(one.from_pin) == row;
    });
  }

  /// Empty if its label has no clear place.
  std::optional<PlacedDimension> automatic(int row, Time from, Time to, std::string label) const {
    const std::string time = to_string(to - from);
    const auto& count = chart_.pulse_labels()->count;
    if (const std::string counted = count ? count(to - from) : time; counted != time)
      label += counted + ", ";
    PlacedDimension dimension{{sheet_.x_of(from), row, false}, {sheet_.x_of(to), row, false}, row};
    dimension.is_automatic = true;
    if (!place_label(dimension, label + with_micro_sign(time))) return std::nullopt;
    return dimension;
  }

  PlacedDimension ends_of(const Dimension& dimension) const {
    const auto end = [&](const std::string& pin, Time at) {
      const Time shown = std::clamp(at, chart_.from(), chart_.to());
      return PlacedDimension::End{sheet_.x_of(shown),
                                  pin.empty() ? std::nullopt : chart_.find_row(pin), shown != at};
    };
    auto left = end(dimension.from_pin, dimension.from);
    auto right = end(dimension.to_pin, dimension.to);
    if (dimension.to < dimension.from) std::swap(left, right);
    PlacedDimension placed{left, right, std::max(left.row.value_or(0), right.row.value_or(0))};
    placed.lane = no_lane;
    placed.is_broken = dimension.is_broken;
    return placed;
  }

  /// Puts the label within the arrow, or to its right or left. Returns whether it is clear of
  /// other dimensions' extension lines. One of the three places has about a third of the plot.
  bool place_label(PlacedDimension& dimension, std::string_view label) const {
    constexpr double tail = PlacedDimension::tail;
    const double left = dimension.left.x;
    const double right = dimension.right.x;
    const double beside = dimension.is_short() ? tail : 1;
    const double rooms[] = {right - left - 2 * tail, sheet_.width - right - beside, left - beside};
    const double most = std::ranges::max(rooms);
    dimension.lines = wrap_text(label, sheet_.font_size, most - 2 * sheet_.padding);
    double width = 0;
    for (const std::string& line : dimension.lines)
      width = std::max(width, text_width(line, sheet_.font_size) + 2 * sheet_.padding);

    const double starts[] = {(left + right - width) / 2, right + beside, left - beside - width};
    for (const bool must_be_clear : {true, false}) {
      for (int n = 0; n < 3; ++n) {
        if (rooms[n] < std::min(width, most)) continue;
        dimension.label_left = starts[n];
        dimension.label_right = starts[n] + width;
        if (!must_be_clear || !is_crossed(dimension)) return must_be_clear;
      }
    }
    return false;
  }

  bool is_crossed(const PlacedDimension& dimension) const {
    return std::ranges::any_of(placed_, [&](const PlacedDimension& other) {
      const auto crosses = [&](const PlacedDimension::End& end) {
        const bool passes = other.row == dimension.row ||
                            (other.row > dimension.row && end.row && *end.row < dimension.row);
        return passes && end.x > dimension.label_left && end.x < dimension.label_right;
      };
      return !other.is_automatic && (crosses(other.left) || crosses(other.right));
    });
  }

  bool has_room(const PlacedDimension& dimension) const {
    const auto extent = [](const PlacedDimension& one) {
      const double margin = 3 + (one.is_short() ? PlacedDimension::tail : 0);
      return std::pair(std::min(one.left.x - margin, one.label_left - 3),
                       std::max(one.right.x + margin, one.label_right + 3));
    };
    return std::ranges::none_of(placed_, [&](const PlacedDimension& other) {
      return other.row == dimension.row && other.lane == dimension.lane &&
             extent(other).first < extent(dimension).second &&
             extent(dimension).first < extent(other).second;
    });
  }

  const Chart& chart_;
  const Sheet& sheet_;
  std::vector<PlacedDimension> placed_;
};

}  // namespace

std::vector<PlacedDimension> place_dimensions(const Chart& chart,
                                              const std::vector<Chart::Row>& rows,
                                              const Sheet& sheet) {
  DimensionLayout layout(chart, sheet);
  for (int row = 0; chart.pulse_labels() && row < std::ssize(rows); ++row) {
    if (!rows[row].is_bus) layout.add_pulses(row, rows[row].stretches);
  }
  return layout.take();
}

}  // namespace camsim::wave
