// Draws a chart as SVG. It uses only plain shapes with their own attributes, so that pages and word
// processors show it alike.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "sim/base/text.hpp"
#include "sim/wave/chart/dimension_layout.hpp"
#include "sim/wave/chart/lettering.hpp"

namespace camsim::wave {

/// x counts from the plot's left border, so the rows' names lie at negative x.
class SvgDrawing {
 public:
  explicit SvgDrawing(const Chart& chart) : chart_(chart), rows_(chart.rows_) {
    for (Chart::Row& row : rows_) {
      Chart::merge_dense_edges(row, chart.to() - chart.from());
      names_.push_back(wrap_text(row.name, name_size, widest_name));
      for (const std::string& line : names_.back())
        left_ = std::min(left_, -std::ceil(text_width(line, name_size)) - name_gap - margin);
    }
    dimensions_ = place_dimensions(chart, rows_,
                                   {width, label_size, 3, [this](Time at) { return x_of(at); }});
    // Bold letters are about a sixth wider.
    title_ = wrap_text(chart.title_, title_size * 1.17, width - left_ - margin);
    stack_rows();
  }

  std::string draw() {
    const double height = bottom_ + 32;
    add(R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="{0} 0 {1} {2}" width="{1}" )"
        R"(height="{2}" style="max-width:100%;height:auto" font-size="{3}" fill="#222" )"
        R"(font-family="Helvetica,Arial,sans-serif">)",
        left_, width + right_margin - left_, height, label_size);
    add(R"(<rect x="{}" width="{}" height="{}" fill="#fff"/>)", left_, width + right_margin - left_,
        height);
    double y = margin + title_size;
    for (const std::string& line : title_) {
      text(left_ + margin, y, line,
           fmt::format(R"( font-size="{}" font-weight="bold")", title_size));
      y += title_size + 4;
    }
    draw_mark();
    draw_line_numbers();
    draw_axis();
    for (std::size_t row = 0; row < rows_.size(); ++row) draw_row(row);
    for (const PlacedDimension& dimension : dimensions_) draw_dimension(dimension);
    return std::move(svg_) + "</svg>\n";
  }

 private:
  static constexpr double width = Chart::plot_width;
  static constexpr double margin = 12;
  static constexpr double right_margin = 36;
  static constexpr double name_gap = 14;
  static constexpr double widest_name = 260;
  static constexpr double swing = 20;
  static constexpr double narrowest_block = 5;
  static constexpr double title_size = 15;
  static constexpr double name_size = 13;
  static constexpr double label_size = 11;
  static constexpr double line_height = 14;
  static constexpr std::string_view red = "#c5221f";
  static constexpr std::string_view centred = R"( text-anchor="middle")";

  template <typename... Args>
  void add(fmt::format_string<Args...> format, Args&&... args) {
    svg_ += fmt::format(format, std::forward<Args>(args)...) + '\n';
  }

  void text(double x, double y, std::string_view words, std::string_view attributes = {}) {
    add(R"(<text x="{:.1f}" y="{:.1f}"{}>{}</text>)", x, y, attributes, escape_markup(words));
  }

  /// `kind` is a class for a page's style sheet or script. The chart itself does not need it.
  void path(std::string_view kind, std::string_view steps, std::string_view stroke,
            double thickness, std::string_view attributes = R"( fill="none")") {
    if (steps.empty()) return;
    add(R"(<path class="chart-{}" d="{}" stroke="{}" stroke-width="{}"{}/>)", kind, steps, stroke,
        thickness, attributes);
  }

  double x_of(Time at) const {
    return width * to_seconds(at - chart_.from()) / to_seconds(chart_.to() - chart_.from());
  }

  /// Gives each lane and each row its place, from the top down.
  void stack_rows() {
    std::map<std::pair<int, int>, double> lane_heights;
    for (const PlacedDimension& dimension : dimensions_) {
      double& height = lane_heights[{dimension.row, -dimension.lane}];
      const auto lines = static_cast<double>(std::max<std::size_t>(dimension.lines.size(), 1));
      height = std::max(height, lines * line_height + 2);
    }
    double y = margin + static_cast<double>(title_.size()) * (title_size + 4) + 4;
    if (!chart_.line_starts_.empty()) y += 22;
    top_ = y;
    auto lane = lane_heights.begin();
    for (int row = 0; row < std::max<int>(static_cast<int>(rows_.size()), 1); ++row) {
      const double gap_top = y;
      for (; lane != lane_heights.end() && lane->first.first == row; ++lane) {
        lane_middles_[{row, -lane->first.second}] = y + lane->second / 2;
        y += lane->second;
      }
      // An empty gap is as high as one lane, so that most rows are evenly spaced.
      y = std::max(y, gap_top + (dimensions_.empty() ? 8 : line_height + 2)) + 2;
      const auto lines = static_cast<double>(rows_.empty() ? 0 : names_[row].size());
      const double height = std::max(swing, lines * (name_size + 3));
      row_tops_.push_back(y + (height - swing) / 2);
      y += height + 6;
    }
    bottom_ = y + 6;
  }

  double middle_of(const PlacedDimension& dimension) const {
    return lane_middles_.at({dimension.row, dimension.lane});
  }

  /// The steps of a vertical line, which breaks off wherever a label is in its way.
  std::string vertical(double x, double top, double bottom) const {
    std::vector<std::pair<double, double>> labels;
    for (const PlacedDimension& one : dimensions_) {
      const double half = static_cast<double>(one.lines.size()) * line_height / 2;
      if (x > one.label_left && x < one.label_right)
        labels.emplace_back(middle_of(one) - half, middle_of(one) + half);
    }
    labels.emplace_back(bottom, bottom);
    std::ranges::sort(labels);
    std::string steps;
    for (const auto& [label_top, label_bottom] : labels) {
      const double end = std::min(label_top, bottom);
      if (end > top) steps += fmt::format("M{:.1f} {}V{}", x, top, end);
      top = std::max(top, label_bottom);
    }
    return steps;
  }

  void draw_mark() {
    if (!chart_.mark_) return;
    const double left = std::clamp(x_of(chart_.mark_->first), 0.0, width);
    const double right = std::clamp(x_of(chart_.mark_->second), 0.0, width);
    add(R"(<rect x="{:.1f}" y="{}" width="{:.1f}" height="{}" fill="#ffe08a"/>)", left, top_,
        std::max(right - left, 2.0), bottom_ - top_);
  }

  void draw_line_numbers() {
    if (chart_.line_starts_.empty()) return;
    text(-name_gap, top_ - 6, "line", R"( text-anchor="end" fill="#666")");
    const Tick every = round_step(30 * static_cast<double>(chart_.line_count_) / width);
    std::string rules;
    double free_from = width + right_margin;
    // From the right, so that a line that is mostly before the chart yields to the next.
    for (auto line = chart_.line_starts_.rbegin(); line != chart_.line_starts_.rend(); ++line) {
      const double x = std::max(x_of(line->at), 0.0);
      const std::string number = std::to_string(line->number);
      if (line->number % every != 0 || x + 3 + text_width(number, label_size) > free_from) continue;
      free_from = x;
      if (line->at >= chart_.from()) rules += vertical(x, top_ - 16, bottom_);
      text(x + 3, top_ - 6, number, R"( fill="#666")");
    }
    path("line", rules, "#aaa", 0.6, R"( fill="none" stroke-dasharray="3 3")");
  }

  void draw_axis() {
    const Time from = chart_.from();
    const Time to = chart_.to();
    const auto label = [&](Time at, Time step) {
      const AxisFormat format(from, to, step);
      return fmt::format("{} {}", format.number(at), format.unit());
    };
    Time step(round_step(static_cast<double>((to - from).count()) / 12));
    while (x_of(from + step) < text_width(label(to, step), label_size) + 20)
      step = Time(round_step(1.5 * static_cast<double>(step.count())));

    std::string steps = fmt::format("M0 {}H{}", bottom_, width);
    for (Time at = from + (step - from % step) % step; at <= to; at += step) {
      const std::string words = label(at, step);
      const double half = text_width(words, label_size) / 2 + 2;
      steps += fmt::format("M{:.1f} {}v5", x_of(at), bottom_);
      if (x_of(at) - half >= left_ && x_of(at) + half <= width + right_margin)
        text(x_of(at), bottom_ + 18, words, centred);
    }
    path("axis", steps, "#555", 0.8);
  }

  void draw_row(std::size_t number) {
    const Chart::Row& row = rows_[number];
    const double top = row_tops_[number];
    const std::string_view colour = row.is_rival ? red : "#000";
    add(R"(<g class="chart-row">)");
    double y = top + swing / 2 + 4.5 -
               (static_cast<double>(names_[number].size()) - 1) * (name_size + 3) / 2;
    for (const std::string& line : names_[number]) {
      text(-name_gap, y, line,
           fmt::format(R"( font-size="{}" text-anchor="end" fill="{}"{})", name_size, colour,
                       row.is_rival ? R"( font-style="italic")" : ""));
      y += name_size + 3;
    }

    std::string trace, busy, hatching;
    bool continues = false;
    for (std::size_t n = 0; n < row.stretches.size(); ++n) {
      const Chart::Stretch& stretch = row.stretches[n];
      const bool is_last = n + 1 == row.stretches.size();
      const double left = x_of(stretch.start);
      const double right = is_last ? width : x_of(row.stretches[n + 1].start);
      const bool is_box = stretch.level == Level::unknown || !stretch.value.empty();
      if (!is_box) {
        const double level = top + (stretch.level == Level::high  ? 0
                                    : stretch.level == Level::low ? swing
                                                                  : swing / 2);
        trace += continues ? fmt::format("V{}", level) : fmt::format("M{:.1f} {}", left, level);
        trace += fmt::format("H{:.1f}", right);
      } else if (stretch.is_busy) {
        // A narrower block would look like one pulse.
        const double start = std::min(left, width - narrowest_block);
        busy += fmt::format("M{0:.1f} {1}H{2:.1f}v{3}H{0:.1f}z", start, top,
                            std::max(right, start + narrowest_block), swing);
      } else {
        const double slant = row.is_bus ? std::min(3.0, (right - left) / 2) : 0;
        trace += outline(left, right, top, slant, n > 0, !is_last);
        stretch.value.empty() ? void(hatching += hatch(left + slant / 2, right - slant / 2, top))
                              : draw_value(stretch.value, left, right, top);
      }
      continues = !is_box;
    }
    for (const Time at : row.glitches) trace += fmt::format("M{:.1f} {}v{}", x_of(at), top, swing);
    path("busy", busy, colour, 0.6, R"( fill="#b4b4b4")");
    path("unknown", hatching, "#666", 0.6);
    path("trace", trace, colour, 1.2, R"( fill="none" stroke-linejoin="round")");
    add("</g>");
  }

  /// The steps around a value or an x. It stays open where it goes on beyond the chart.
  static std::string outline(double left, double right, double top, double slant, bool starts,
                             bool ends) {
    std::string steps;
    for (const double y : {top, top + swing}) {
      steps += starts ? fmt::format("M{:.1f} {}L{:.1f} {}", left, top + swing / 2, left + slant, y)
                      : fmt::format("M{:.1f} {}", left, y);
      steps += ends ? fmt::format("H{:.1f}L{:.1f} {}", right - slant, right, top + swing / 2)
                    : fmt::format("H{:.1f}", right);
    }
    return steps;
  }

  /// Diagonals, each cut to length here, because a pattern or a clip path would need an id.
  static std::string hatch(double left, double right, double top) {
    constexpr int pitch = 6;
    std::string steps;
    for (int foot = static_cast<int>((left - swing) / pitch) * pitch; foot < right; foot += pitch) {
      const double start = std::max<double>(foot, left);
      const double length = std::min(foot + swing, right) - start;
      if (length <= 0) continue;
      steps += fmt::format("M{:.1f} {:.1f}l{:.1f} {:.1f}", start, top + swing - (start - foot),
                           length, -length);
    }
    return steps;
  }

  /// A value that is too long loses its leading zeros, then more of its start, or is left out.
  void draw_value(const std::string& whole, double left, double right, double top) {
    const double room = right - left - 4;
    std::string value = printable(whole);
    if (text_width(value, label_size) > room && value.find('.') == value.npos)
      value.erase(0, std::min(value.find_first_not_of('0'), value.size() - 1));
    if (text_width(value, label_size) > room) {
      std::size_t start = value.size();
      for (std::size_t n = start; n-- > 0;) {
        if (text_width("…" + value.substr(n), label_size) > room) break;
        const bool starts_character = (value[n] & 0xC0) != 0x80;
        if (starts_character) start = n;
      }
      if (value.size() - start < 2) return;
      value = "…" + value.substr(start);
    }
    text((left + right) / 2, top + swing / 2 + 4, value, centred);
  }

  void draw_dimension(const PlacedDimension& dimension) {
    const std::string_view colour = dimension.is_broken      ? red
                                    : dimension.is_automatic ? "#555"
                                                             : "#0b57d0";
    const double y = middle_of(dimension);
    const double tail = dimension.is_short() ? PlacedDimension::tail : 0;
    std::string lines, heads;
    for (const auto& [end, outwards] : {std::pair(dimension.left, -1), {dimension.right, 1}}) {
      if (end.is_open) continue;
      double top = y - 5;
      double bottom = y + 5;
      if (end.row) {
        // An automatic dimension stops short of its edge. Another marks the moment across the row.
        top = std::min(top, row_tops_[*end.row]);
        bottom = std::max(bottom, row_tops_[*end.row] + (dimension.is_automatic ? -2 : swing));
      }
      lines += vertical(end.x, top, bottom);
      heads += fmt::format("M{:.1f} {}l{} -2.5v5z", end.x, y, (tail > 0 ? 7 : -7) * outwards);
    }
    lines += fmt::format("M{:.1f} {}", dimension.left.x - tail, y);
    if (dimension.has_label_inside())
      lines += fmt::format("H{:.1f}M{:.1f} {}", dimension.label_left, dimension.label_right, y);
    lines += fmt::format("H{:.1f}", dimension.right.x + tail);

    add(R"(<g class="chart-dimension" fill="{}">)", colour);
    path("extent", lines, colour, dimension.is_automatic ? 0.6 : 0.9);
    path("heads", heads, "none", 0, "");
    // The label's true width is not known, so it is anchored at the side that faces the arrow.
    const bool is_right = dimension.label_left >= dimension.right.x;
    const bool is_inside = dimension.has_label_inside();
    const double x = is_inside  ? (dimension.label_left + dimension.label_right) / 2
                     : is_right ? dimension.label_left + 3
                                : dimension.label_right - 3;
    double baseline = y + 4 - (static_cast<double>(dimension.lines.size()) - 1) * line_height / 2;
    for (const std::string& line : dimension.lines) {
      text(x, baseline, line, is_inside ? centred : is_right ? "" : R"( text-anchor="end")");
      baseline += line_height;
    }
    add("</g>");
  }

  const Chart& chart_;
  std::vector<Chart::Row> rows_;
  std::vector<std::string> title_;
  std::vector<std::vector<std::string>> names_;
  std::vector<PlacedDimension> dimensions_;
  std::map<std::pair<int, int>, double> lane_middles_;  ///< By row and lane.
  std::vector<double> row_tops_;
  double left_ = -60;
  double top_ = 0;
  double bottom_ = 0;
  std::string svg_;
};

std::string Chart::to_svg() const { return SvgDrawing(*this).draw(); }

}  // namespace camsim::wave
