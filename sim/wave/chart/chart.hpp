// A timing chart in SVG, in the manner of a datasheet's.
#pragma once

#include <optional>

#include "sim/wave/judge/locator.hpp"

namespace camsim::wave {

class Chart {
 public:
  Chart(std::string title, Time from, Time to);

  /// Returns the row's number. A `rival` row is the second file's, and is drawn to stand out.
  int add_row(std::string name, bool rival = false);

  /// In time order, starting anywhere before the window.
  void add_edge(int row, Time at, Level level);
  void add_line_start(Time at, int number);
  void mark(Time from, Time to) { mark_ = {from, to}; }

  /// `locator` puts lengths into clocks and lines.
  std::string to_svg(const Locator& locator, Time slack) const;

 private:
  /// Edges too close to draw apart make one `busy` stretch, which bounds the memory needed.
  struct Stretch {
    Time start;
    Level level;
    bool busy = false;
    bool whole = true;  ///< It starts with an edge, not with the window.
  };
  struct Row {
    std::string name;
    bool rival;
    std::vector<Stretch> stretches;
  };
  struct LineStart {
    Time at;
    int number;
  };

  double x_of(Time time) const;
  Time end_of(const Row& row, std::size_t stretch) const;
  std::string draw_lines(double bottom) const;
  std::string draw_axis(double y) const;
  std::string draw_trace(const Row& row, double top) const;
  std::string draw_intervals(const Row& row, double top, const Locator& locator, Time slack) const;

  std::string title_;
  Time from_;
  Time to_;
  std::vector<Row> rows_;
  std::vector<LineStart> line_starts_;
  std::optional<std::pair<Time, Time>> mark_;
};

}  // namespace camsim::wave
