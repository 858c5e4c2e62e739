#include "sim/wave/report/diagrams.hpp"

#include <algorithm>
#include <list>

#include "sim/base/error.hpp"
#include "sim/base/progress.hpp"
#include "sim/wave/chart/lettering.hpp"
#include "sim/wave/report/dimensions.hpp"

namespace camsim::wave {
namespace {

/// The observation, and enough on either side to show the edges next to it.
Window stretch_around(const Observation& observation, Time pace, Window whole) {
  const Time length = observation.to - observation.from;
  const Time near = std::min(pace, whole.to / 8) * 3;
  const Time reach = std::max(
      length == Time::zero() ? near : std::max(length * 2 / 3, std::min(near / 8, length) * 8),
      Time(1));
  return {std::max(whole.from, observation.from - reach),
          observation.to + std::min(reach, whole.to - observation.to)};
}

class Diagram {
 public:
  /// Appends the wires that it shows to `wires`, whose levels `draw` is given.
  Diagram(const Outcome& outcome, const CheckResult& result, std::vector<int>& wires)
      : outcome_(outcome),
        observation_(*outcome.most_telling()),
        window_(stretch_around(observation_, outcome.pace, result.window)),
        chart_("", window_.from, window_.to) {
    constexpr std::size_t most_rows = 16;
    for (const Expression* pin : pins_in(*observation_.measurement)) {
      const std::vector<int>& own = result.casting.source_of(pin->pin).wires;
      if (own.empty() || chart_.find_row(pin->pin) || rows_.size() == most_rows) continue;
      own.size() > 1 ? chart_.add_bus_row(pin->pin) : chart_.add_row(pin->pin);
      std::vector<std::size_t>& row = rows_.emplace_back().pins;
      for (const int wire : own) {
        const auto known = std::ranges::find(wires, wire);
        row.push_back(known - wires.begin());
        if (known == wires.end()) wires.push_back(wire);
      }
      std::ranges::reverse(row);  // A chart wants the most significant bit first.
    }
  }

  const Window& window() const { return window_; }

  void draw(Time at, const std::vector<Level>& levels) {
    for (int n = 0; n < std::ssize(rows_); ++n) {
      bits_.clear();
      for (const std::size_t pin : rows_[n].pins) bits_.push_back(levels[pin]);
      if (bits_ == rows_[n].drawn) continue;
      bits_.size() > 1 ? chart_.add_bits(n, at, bits_) : chart_.add_edge(n, at, bits_[0]);
      rows_[n].drawn = bits_;
    }
  }

  std::string to_svg() {
    const Measurement& measurement = *observation_.measurement;
    std::string label = observation_.text();
    if (observation_.value && label != measurement.limits.text())
      label += fmt::format(" ({})", measurement.limits.text());
    chart_.mark(observation_.from, observation_.to);
    add_dimension(chart_, observation_, with_micro_sign(label), outcome_.is_broken(),
                  [&](const std::string& pin) { return chart_.find_row(pin) ? pin : ""; });
    return chart_.to_svg();
  }

 private:
  struct Row {
    std::vector<std::size_t> pins;
    std::vector<Level> drawn;
  };

  const Outcome& outcome_;
  const Observation& observation_;
  Window window_;
  Chart chart_;
  std::vector<Row> rows_;
  std::vector<Level> bits_;
};

void feed(std::vector<Diagram*> waiting, Reader& reader, const std::vector<int>& wires) {
  std::ranges::sort(waiting, std::greater(), [](const Diagram* one) { return one->window().from; });
  std::vector<Diagram*> open;
  std::vector<Level> levels(wires.size(), Level::unknown);
  Progress progress("drawing");
  Edges edges(reader, wires);
  for (Tick count = 1; !waiting.empty() || (!open.empty() && edges.peek() != nullptr); ++count) {
    const Time at = edges.peek() != nullptr ? edges.peek()->at : never;
    // The levels with which a file begins are no edges.
    const Time drawn_at = at == Time::zero() ? Time::min() : at;
    for (; !waiting.empty() && waiting.back()->window().from <= at; waiting.pop_back()) {
      if (at > Time::zero()) waiting.back()->draw(Time::min(), levels);
      open.push_back(waiting.back());
    }
    for (; edges.peek() != nullptr && edges.peek()->at == at; edges.pop())
      levels[edges.peek()->pin] = edges.peek()->level;
    std::erase_if(open, [&](const Diagram* one) { return one->window().to < at; });
    for (Diagram* one : open) one->draw(drawn_at, levels);
    if (count % (1 << 16) == 0) progress.show(reader.progress());
  }
}

}  // namespace

std::vector<std::string> worst_case_diagrams(const CheckResult& result, const Path& path,
                                             const ReadOptions& reading) {
  std::list<Diagram> diagrams;
  std::vector<Diagram*> by_outcome;
  std::vector<int> wires;
  for (const Outcome& outcome : result.outcomes) {
    const bool has_one = outcome.most_telling() != nullptr;
    by_outcome.push_back(has_one ? &diagrams.emplace_back(outcome, result, wires) : nullptr);
  }
  std::vector<Diagram*> all = by_outcome;
  std::erase(all, nullptr);
  feed(all, *open_waveform(path, reading), wires);

  std::vector<std::string> pictures;
  pictures.reserve(by_outcome.size());
  for (Diagram* one : by_outcome) pictures.push_back(one != nullptr ? one->to_svg() : "");
  return pictures;
}

}  // namespace camsim::wave
