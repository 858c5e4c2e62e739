// Writes a chart as WaveDrom's JSON. A cell is one character of a wave. With a period of 0.5 it is
// the narrowest that WaveDrom draws, and each step of the grid takes a whole number of cells.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/chart/dimension_layout.hpp"
#include "sim/wave/chart/lettering.hpp"
#include "sim/wave/chart/step_grid.hpp"

namespace camsim::wave {
namespace {

class WaveDromDrawing {
 public:
  WaveDromDrawing(const Chart& chart, const std::vector<Chart::Row>& rows)
      : chart_(chart), rows_(rows), grid_(StepGrid::fit(chart, rows)) {
    choose_scale();
    // An edge needs a cell before it, and a value after it needs two.
    lead_ = std::max(cells_to(chart.from(), grid_.origin), 1 - cell_of(grid_.steps.begin()->first));
    cells_ = std::max(lead_ + cells_to(grid_.origin, chart.to()), last_edge_cell() + 2);
    const Sheet sheet{cells_ * cell_width_, label_size, cell_width_ / 2 + 2,
                      [this](Time at) { return cell_of(at) * cell_width_; }};
    for (const PlacedDimension& dimension : place_dimensions(chart, rows, sheet))
      add_dimension(dimension);
  }

  std::string write(const std::string& title) const {
    std::vector<std::string> lanes;
    auto lane = nodes_.begin();
    for (int row = 0; row <= std::ssize(rows_); ++row) {
      for (; lane != nodes_.end() && lane->first < Lane(row, own_lane); ++lane)
        lanes.push_back(Json{{"node", node_text(lane->second)}, {"period", 0.5}}.dump());
      if (row == std::ssize(rows_)) break;
      Json signal = signal_of(rows_[row]);
      if (lane != nodes_.end() && lane->first == Lane(row, own_lane))
        signal["node"] = node_text(lane++->second);
      lanes.push_back(signal.dump());
    }
    // Labels come last, so that their white ground hides the lines behind them.
    Json edges = lines_;
    for (const std::string& label : labels_) edges.push_back(label);

    // One lane a line, for people who go on to edit it.
    std::string json = "{\n \"signal\": [\n  " + join(lanes, ",\n  ") + "\n ],\n";
    if (!edges.empty()) json += " \"edge\": " + edges.dump() + ",\n";
    if (!title.empty()) json += " \"head\": " + Json{{"text", as_text(title)}}.dump() + ",\n";
    if (cell_width_ == narrow_cell) json += " \"config\": {\"skin\":\"narrow\"},\n";
    return json + " \"foot\": " + foot().dump() + "\n}\n";
  }

 private:
  using Json = nlohmann::ordered_json;
  /// A row, and minus the number of a lane above it, so that they sort from the top down.
  using Lane = std::pair<int, int>;
  /// The names of a lane's nodes, by their cells.
  using Nodes = std::map<int, std::string>;

  static constexpr int own_lane = 1;
  static constexpr double narrow_cell = 10;
  static constexpr double wide_cell = 20;
  static constexpr double label_size = 11;
  static constexpr double value_size = 14;
  static constexpr std::string_view zero_width_space = "\xE2\x80\x8B";

  /// WaveDrom has no escape for its markup, so an invisible character breaks each tag.
  static std::string as_text(std::string_view words) {
    std::string text = printable(words);
    std::ranges::replace(text, '\n', ' ');
    for (const char* name : {"o", "ins", "s", "sub", "sup", "b", "i", "tt"}) {
      for (const std::string& tag : {fmt::format("<{}>", name), fmt::format("</{}>", name)}) {
        for (auto at = text.find(tag); at != text.npos; at = text.find(tag, at))
          text.insert(at + 1, zero_width_space);
      }
    }
    return text;
  }

  /// Makes a step wide enough for the labels, and for the values as far as that is sensible.
  void choose_scale() {
    constexpr double least_width = 600;
    constexpr double most_width_for_values = 4000;
    const double steps = static_cast<double>((chart_.to() - chart_.from()).count()) / grid_.step;
    double pixels = least_width / steps;
    for (const Dimension& dimension : chart_.dimensions()) {
      const double label = text_width(printable(dimension.label), label_size);
      pixels = std::max(pixels, 3 * (label + 4 * wide_cell) / steps);
    }
    int least_cells = 1;
    for (const Chart::Row& row : rows_) {
      for (std::size_t n = 1; n + 1 < row.stretches.size(); ++n) {
        const Chart::Stretch& stretch = row.stretches[n];
        if (stretch.value.empty()) continue;
        const int length =
            grid_.steps.at(row.stretches[n + 1].start) - grid_.steps.at(stretch.start);
        // WaveDrom gives the label of a value of one cell to the next value.
        if (length == 1) least_cells = 2;
        pixels = std::max(pixels, std::min((text_width(stretch.value, value_size) + 8) / length,
                                           most_width_for_values / steps));
      }
    }
    cell_width_ = pixels <= least_cells * narrow_cell ? narrow_cell : wide_cell;
    cells_in_step_ = std::max(least_cells, static_cast<int>(round_step(pixels / cell_width_)));
  }

  double cell_time() const { return grid_.step / cells_in_step_; }
  int cell_of(Time moment) const { return lead_ + grid_.steps.at(moment) * cells_in_step_; }
  int cells_to(Time from, Time to) const {
    return static_cast<int>(static_cast<double>((to - from).count()) / cell_time() + 1e-6);
  }
  Time time_of(int cell) const {
    return grid_.origin + Time(std::llround((cell - lead_) * cell_time()));
  }

  int last_edge_cell() const {
    int last = 0;
    for (const Chart::Row& row : rows_) {
      if (row.stretches.size() > 1) last = std::max(last, cell_of(row.stretches.back().start));
    }
    return last;
  }

  Json signal_of(const Chart::Row& row) const {
    std::string wave(cells_, '.');
    std::vector<std::string> data;
    for (const Chart::Stretch& stretch : row.stretches) {
      const int cell = &stretch == row.stretches.data() ? 0 : cell_of(stretch.start);
      wave[cell] = stretch.value.empty() ? "01xz"[static_cast<int>(stretch.level)] : '=';
      if (!stretch.value.empty()) data.push_back(as_text(stretch.value));
    }
    Json signal{{"name", as_text(row.name)}, {"wave", wave}, {"period", 0.5}};
    if (!data.empty()) signal["data"] = data;
    return signal;
  }

  /// A node's name is one character, which WaveDrom hides only if it is a capital. After A to Z
  /// come the Cyrillic and the accented Latin capitals.
  static std::vector<std::string> node_names() {
    std::vector<std::string> names;
    const auto add = [&](int first, int last, int stride) {
      for (int code = first; code <= last; code += stride)
        names.push_back(Json::parse(fmt::format(R"("\u{:04x}")", code)).get<std::string>());
    };
    add('A', 'Z', 1);
    add(0x410, 0x42F, 1);
    add(0x4D0, 0x52E, 2);
    add(0x1E00, 0x1E94, 2);
    add(0x1EA0, 0x1EFE, 2);
    return names;
  }

  std::string node_at(const Lane& lane, double x) {
    std::string& name = nodes_[lane][static_cast<int>(std::lround(x / cell_width_))];
    if (name.empty()) name = node_names_[nodes_named_++];
    return name;
  }

  static std::string node_text(const Nodes& nodes) {
    std::string text;
    int next = 0;
    for (const auto& [cell, name] : nodes) {
      text += std::string(cell - next, '.') + name;
      next = cell + 1;
    }
    return text;
  }

  void add_dimension(const PlacedDimension& dimension) {
    constexpr std::size_t most_nodes_of_one = 5;
    if (nodes_named_ + most_nodes_of_one > node_names_.size()) {
      if (dimension.is_automatic) return;
      fail("{} dimensions are too many for WaveDrom; write SVG", chart_.dimensions().size());
    }
    const Lane lane(dimension.row, -dimension.lane);
    const std::string left = node_at(lane, dimension.left.x);
    const std::string right = node_at(lane, dimension.right.x);
    for (const auto& end : {dimension.left, dimension.right}) {
      if (!end.row || end.is_open) continue;
      const std::string on_row = node_at({*end.row, own_lane}, end.x);
      lines_.push_back(on_row + "-" + node_at(lane, end.x));
    }
    // Two arrowheads do not fit on a short line, which gets bars at its ends.
    const std::string arrow = dimension.left.is_open && dimension.right.is_open ? left + "-" + right
                              : dimension.left.is_open  ? left + "->" + right
                              : dimension.right.is_open ? right + "->" + left
                              : dimension.is_short()    ? left + "+" + right
                                                        : left + "<->" + right;
    // WaveDrom's edges have no colour.
    const std::string label =
        (dimension.is_broken ? " ✗ " : " ") + as_text(join(dimension.lines, " "));
    if (dimension.has_label_inside()) return labels_.push_back(arrow + label);
    lines_.push_back(arrow);
    // A label sits on the middle of an edge, so one beside the arrow gets an edge of no length.
    const std::string beside = node_at(lane, (dimension.label_left + dimension.label_right) / 2);
    labels_.push_back(beside + "-" + beside + label);
  }

  /// The time axis, and what has been rounded.
  Json foot() const {
    const Time cell(std::llround(cell_time()));
    const AxisFormat widest(chart_.from(), chart_.to(), cell / 10);
    const double room = text_width(widest.number(chart_.to()), value_size) + 20;
    // Figures can stand only at every second cell: `tick` has the even ones, and `tock` the odd.
    const Tick least = round_step(std::max(room / cell_width_, 1 / cell_time()));
    const int spacing = static_cast<int>(least % 2 == 0 ? least : 2 * least);
    const auto roundness = [&](int n) {
      Time place(1);
      while (place < 1s && time_of(n) % (10 * place) == Time::zero()) place *= 10;
      return place;
    };
    int first = 0;
    for (int n = 1; n < spacing && n < cells_; ++n) {
      if (roundness(n) > roundness(first)) first = n;
    }
    Time precision = std::min(roundness(first), roundness(first + spacing));
    while (precision < cell / 10) precision *= 10;
    const AxisFormat format(chart_.from(), chart_.to(), precision);

    // WaveDrom splits the figures at blanks, and appends a 0 that must not join the last of them.
    std::string figures;
    for (int n = first % 2; n <= cells_ + 2; n += 2) {
      const bool is_shown = n % spacing == first && (cells_ - n) * cell_width_ > room / 2 - 20;
      figures += (is_shown ? format.number(time_of(n)) : std::string(zero_width_space)) + " ";
    }
    std::string text = fmt::format("time in {}", format.unit());
    if (grid_.error >= 0.5) {
      text += fmt::format("; edges are within {} of their true times",
                          with_micro_sign(to_string(Time(std::llround(std::ceil(grid_.error))))));
    }
    if (std::ranges::any_of(rows_, [](const Chart::Row& row) { return !row.glitches.empty(); }))
      text += "; pulses of no width are left out";
    return {{first % 2 == 0 ? "tick" : "tock", figures},
            {"text", Json::array({"tspan", Json{{"class", "muted"}}, text})}};
  }

  const Chart& chart_;
  const std::vector<Chart::Row>& rows_;
  StepGrid grid_;
  double cell_width_ = wide_cell;
  int cells_in_step_ = 1;
  int lead_ = 0;  ///< The cells before step 0.
  int cells_ = 0;
  std::vector<std::string> node_names_ = node_names();
  std::size_t nodes_named_ = 0;
  std::map<Lane, Nodes> nodes_;
  std::vector<std::string> lines_;
  std::vector<std::string> labels_;
};

}  // namespace

std::string Chart::to_wavedrom() const { return WaveDromDrawing(*this, rows_).write(title_); }

}  // namespace camsim::wave
