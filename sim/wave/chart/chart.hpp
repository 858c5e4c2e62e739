// A timing chart in the manner of a datasheet's. It is fed edge by edge, in bounded memory, and
// then drawn as SVG or as WaveDrom's JSON.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "sim/wave/readers/reader.hpp"

namespace camsim::wave {

/// An arrow between two moments, with a label. The moments may be equal, or in either order. One
/// that lies outside the chart leaves that end of the arrow open.
struct Dimension {
  /// The names of the rows. A name is empty for a moment that belongs to no row.
  std::string from_pin, to_pin;
  Time from, to;
  std::string label;
  bool is_broken = false;  ///< It shows a broken rule, and is drawn in red.
};

class Chart {
 public:
  /// The width of the waveforms in an SVG, in pixels.
  static constexpr int plot_width = 1000;

  /// A row from one edge to the next. On a bus, `level` is `high` wherever there is a `value`.
  struct Stretch {
    Time start;
    Level level = Level::unknown;
    bool is_busy = false;  ///< It stands for edges that are too close to draw apart.
    std::string value = {};
  };

  struct Row {
    std::string name;
    bool is_bus = false;
    bool is_rival = false;
    /// The first begins with the chart, and each of the others with an edge.
    std::vector<Stretch> stretches = {};
    /// The times of its pulses of no width.
    std::vector<Time> glitches = {};
  };

  struct LineStart {
    Time at;
    int number;
  };

  /// How the chart dimensions pulses by itself.
  struct PulseLabels {
    /// Lengths that differ by no more than this, or 1 %, count as one, and get one dimension.
    Time slack{};
    /// Gives a length in other units, "36 clocks", to stand before its time. Optional.
    std::function<std::string(Time)> count = {};
  };

  /// Both ends belong to the chart. If `to` is `never`, call `set_window` before drawing.
  Chart(std::string title, Time from, Time to);

  /// Adds a row below the others, at the level x, and returns its number. A rival is the second
  /// file's in a comparison, and stands out.
  int add_row(std::string name, bool is_rival = false);
  /// As `add_row`, for a row that shows values.
  int add_bus_row(std::string name, bool is_rival = false);
  /// The number of the first row with exactly this name.
  std::optional<int> find_row(std::string_view name) const;
  /// Whether one of the row's edges is drawn at exactly this time.
  bool has_edge(int row, Time at) const;

  /// Sets the level with which a row begins, and draws no edge for it. Call it before `add_edge`.
  void set_first_level(int row, Level level);
  /// A row's edges must come in time order. One before the chart only sets the row's first level,
  /// and one after it is dropped. Two at one moment make a pulse of no width.
  void add_edge(int row, Time at, Level level);
  /// As `add_edge`, for a bus whose bits are now these, most significant first. It shows them in
  /// hexadecimal.
  void add_bits(int row, Time at, std::span<const Level> bits);
  /// As `add_edge`, for a bus that now shows this text, such as a state's name. Empty text is x.
  void add_value(int row, Time at, std::string value);
  /// Marks a pulse of no width. A row's must come in time order, but may be ahead of its edges.
  void add_glitch(int row, Time at);

  /// Throws InputError if the dimension names a row that has not been added.
  void add_dimension(Dimension dimension);
  /// Has the chart dimension the widths of each row's pulses, and their period if there is room.
  void dimension_pulses(PulseLabels labels) { pulse_labels_ = std::move(labels); }
  /// Numbers a television line above the rows. A second call for one moment corrects the number.
  void add_line_start(Time at, int number);
  /// Highlights a stretch of time across all rows.
  void mark(Time from, Time to) { mark_ = {from, to}; }
  /// Narrows the chart after it has been fed. `from` must not lie after `first_known`, nor `to`
  /// before the last edge.
  void set_window(Time from, Time to);

  /// One `<svg>` element without ids or style sheets, so that a page may hold any number of them.
  std::string to_svg() const;
  /// Strict JSON for WaveDrom. Throws InputError if the edges are too dense for that format.
  std::string to_wavedrom() const;

  Time from() const { return from_; }
  Time to() const { return to_; }
  /// The chart's first moment at which some row is not x, or `never`.
  Time first_known() const { return first_known_; }
  const std::vector<Dimension>& dimensions() const { return dimensions_; }
  const std::optional<PulseLabels>& pulse_labels() const { return pulse_labels_; }

 private:
  friend class SvgDrawing;

  void add_stretch(int row, Stretch stretch);
  /// Makes a busy stretch of each run of edges that would blur if `span` filled the plot.
  static void merge_dense_edges(Row& row, Time span);

  std::string title_;
  Time from_;
  Time to_;
  Time first_known_ = never;
  std::vector<Row> rows_;
  std::vector<Dimension> dimensions_;
  std::optional<PulseLabels> pulse_labels_;
  std::optional<std::pair<Time, Time>> mark_;
  /// Of the `line_count_` lines, only those whose numbers are multiples of `line_stride_` are kept.
  std::vector<LineStart> line_starts_;
  Tick line_count_ = 0;
  Tick line_stride_ = 1;
  Time last_line_start_ = never;
};

}  // namespace camsim::wave
