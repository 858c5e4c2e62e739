#include "sim/wave/chart/chart.hpp"

#include <fmt/format.h>

#include <set>

#include "sim/base/text.hpp"

namespace camsim::wave {
namespace {

constexpr double plot_left = 120;
constexpr double plot_width = 1060;
constexpr double plot_top = 66;
constexpr double row_height = 40;
constexpr double swing = 18;
constexpr double letter_width = 5.8;

constexpr std::string_view chart_style = R"(<style>
text{font:10px sans-serif;fill:#222}.title{font-size:14px;font-weight:bold}
.name{font-size:12px;text-anchor:end}.centre{text-anchor:middle}
.trace{fill:none;stroke:#000;stroke-width:1.2}.busy{fill:#bbb;stroke:#000;stroke-width:.6}
.rival .trace{stroke:#b3261e}.rival .name{fill:#b3261e;font-style:italic}
.rule{stroke:#999;stroke-width:.6;stroke-dasharray:3 3}.thin{fill:none;stroke:#555;stroke-width:.7}
</style>
)";

std::string text_at(double x, double y, std::string_view style, std::string_view text) {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" class=\"{}\">{}</text>\n", x, y, style,
                     escape_markup(text));
}

std::string with_micro_sign(std::string text) {
  const auto at = text.find(" us");
  return at == std::string::npos ? text : text.replace(at, 3, " µs");
}

/// The least of 1, 2, 5, 10, 20... that reaches `least`.
Tick round_step(double least) {
  for (Tick decade = 1;; decade *= 10) {
    for (const Tick step : {decade, 2 * decade, 5 * decade}) {
      if (static_cast<double>(step) >= least) return step;
    }
  }
}

}  // namespace

Chart::Chart(std::string title, Time from, Time to)
    : title_(std::move(title)), from_(from), to_(std::max(to, from + Time(1))) {}

int Chart::add_row(std::string name, bool rival) {
  rows_.push_back({std::move(name), rival, {{from_, Level::unknown, false, false}}});
  return static_cast<int>(rows_.size()) - 1;
}

double Chart::x_of(Time time) const {
  return plot_left + plot_width * to_seconds(time - from_) / to_seconds(to_ - from_);
}

Time Chart::end_of(const Row& row, std::size_t stretch) const {
  return stretch + 1 < row.stretches.size() ? row.stretches[stretch + 1].start : to_;
}

void Chart::add_edge(int row, Time at, Level level) {
  std::vector<Stretch>& stretches = rows_[row].stretches;
  if (at >= to_) return;
  if (at <= from_) {
    stretches.back() = {from_, level, false, at == from_};
    return;
  }
  const std::size_t count = stretches.size();
  const double last_width = x_of(at) - x_of(stretches.back().start);
  if (count > 1 && stretches[count - 2].busy && last_width < 2.5) {
    stretches.pop_back();
  } else if (count > 2 && x_of(at) - x_of(stretches[count - 2].start) < 2.5) {
    stretches.pop_back();
    stretches.back().busy = true;
  }
  stretches.push_back({at, level});
}

void Chart::add_line_start(Time at, int number) {
  if (at >= to_) return;
  if (at <= from_) line_starts_.clear();
  if (line_starts_.empty() || x_of(at) - x_of(line_starts_.back().at) >= 0.2) {
    line_starts_.push_back({at, number});
  }
}

std::string Chart::draw_lines(double bottom) const {
  if (line_starts_.empty()) return {};
  const double spacing = plot_width / static_cast<double>(line_starts_.size());
  const Tick every = round_step(26 / spacing);
  std::string svg = text_at(plot_left - 12, plot_top - 14, "name", "line");
  double last_label = -100;
  for (const LineStart& start : line_starts_) {
    const double x = std::max(x_of(start.at), plot_left);
    if (start.number % every != 0 || x - last_label < 22) continue;
    last_label = x;
    if (start.at >= from_) {
      svg += fmt::format("<path class=\"rule\" d=\"M{:.1f} {}V{}\"/>\n", x, plot_top - 24, bottom);
    }
    svg += text_at(x + 3, plot_top - 14, "", std::to_string(start.number));
  }
  return svg;
}

std::string Chart::draw_axis(double y) const {
  const Time step(round_step(static_cast<double>((to_ - from_).count()) / 10));
  std::string svg =
      fmt::format("<path class=\"thin\" d=\"M{} {}h{}\"/>\n", plot_left, y, plot_width);
  for (Time time{}; from_ + time <= to_; time += step) {
    svg += fmt::format("<path class=\"thin\" d=\"M{:.1f} {}v5\"/>\n", x_of(from_ + time), y);
    svg +=
        text_at(x_of(from_ + time), y + 17, "centre",
                with_micro_sign(time == Time::zero() ? to_string(from_) : "+" + to_string(time)));
  }
  return svg;
}

std::string Chart::draw_trace(const Row& row, double top) const {
  std::string boxes;
  std::string path;
  for (std::size_t n = 0; n < row.stretches.size(); ++n) {
    const Stretch& stretch = row.stretches[n];
    const double left = x_of(stretch.start);
    const double right = x_of(end_of(row, n));
    const double y = top + (stretch.level == Level::high  ? 0
                            : stretch.level == Level::low ? swing
                                                          : swing / 2);
    if (stretch.busy || stretch.level == Level::unknown) {
      boxes += fmt::format("<path class=\"busy\" d=\"M{0:.1f} {1}H{2:.1f}v{3}H{0:.1f}z\"/>\n", left,
                           top, right, swing);
      path += fmt::format("M{:.1f} {}", right, y);
    } else {
      path += n == 0 ? fmt::format("M{:.1f} {}", left, y) : fmt::format("V{}", y);
      path += fmt::format("H{:.1f}", right);
    }
  }
  return boxes + fmt::format("<path class=\"trace\" d=\"{}\"/>\n", path);
}

/// Dimensions the first pulse of each width, where there is room for the figure.
std::string Chart::draw_intervals(const Row& row, double top, const Locator& locator,
                                  Time slack) const {
  Time high{};
  for (std::size_t n = 0; n < row.stretches.size(); ++n) {
    if (row.stretches[n].level == Level::high) high += end_of(row, n) - row.stretches[n].start;
  }
  const Level pulse = 2 * high <= (to_ - from_) * 21 / 20 ? Level::high : Level::low;

  std::string svg;
  std::set<std::string> shown;
  double free_from = plot_left;
  const double y = top - 6;
  for (std::size_t n = 0; n + 1 < row.stretches.size(); ++n) {
    const Stretch& stretch = row.stretches[n];
    if (stretch.level != pulse || stretch.busy || !stretch.whole) continue;
    const Time width = end_of(row, n) - stretch.start;
    std::string label = locator.length(width, slack);
    const std::string counted = label;
    if (label != to_string(width)) label += ", " + to_string(width);
    const double left = x_of(stretch.start);
    const double right = x_of(end_of(row, n));
    const double label_end = right + 6 + letter_width * static_cast<double>(label.size());
    if (left < free_from || label_end > plot_left + plot_width || !shown.insert(counted).second)
      continue;
    svg += fmt::format("<path class=\"thin\" d=\"M{0:.1f} {2}v6m0 -3H{1:.1f}m0 -3v6\"/>\n", left,
                       right, y - 3);
    svg += text_at(right + 5, y + 3, "", with_micro_sign(label));
    free_from = label_end;
  }
  return svg;
}

std::string Chart::to_svg(const Locator& locator, Time slack) const {
  const double bottom = plot_top + row_height * static_cast<double>(rows_.size());
  std::string svg = fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {0} {1}\" width=\"{0}\" "
      "height=\"{1}\">\n"
      "{2}<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n",
      plot_left + plot_width + 30, bottom + 30, chart_style);
  svg += text_at(16, 24, "title", title_);
  if (mark_) {
    const double left = x_of(mark_->first);
    svg += fmt::format(
        "<rect x=\"{:.1f}\" y=\"{}\" width=\"{:.1f}\" height=\"{}\" fill=\"#ffe08a\"/>\n", left,
        plot_top - 8, std::max(x_of(std::min(mark_->second, to_)) - left, 2.0),
        bottom - plot_top + 8);
  }
  svg += draw_lines(bottom) + draw_axis(bottom);
  double top = plot_top + 10;
  for (const Row& row : rows_) {
    svg += fmt::format("<g{}>\n{}{}{}</g>\n", row.rival ? " class=\"rival\"" : "",
                       text_at(plot_left - 12, top + 13, "name", row.name), draw_trace(row, top),
                       draw_intervals(row, top, locator, slack));
    top += row_height;
  }
  return svg + "</svg>\n";
}

}  // namespace camsim::wave
