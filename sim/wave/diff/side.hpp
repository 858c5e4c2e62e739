// One of the two files of a comparison.
#pragma once

#include <algorithm>
#include <unordered_map>

#include "sim/base/error.hpp"
#include "sim/wave/judge/locator.hpp"
#include "sim/wave/judge/request.hpp"

namespace camsim::wave {

/// A file's edges up to the window's end, with its time 0 moved to the aligning edge.
class Side {
 public:
  Side(Reader& reader, const std::vector<int>& wires, const Window& window)
      : reader_(reader),
        window_(window),
        edges_(reader, wires),
        levels_(wires.size(), Level::unknown) {}

  /// Passes over everything up to and including the window's first moment.
  void start(Locator* locator) {
    for (; next_time() <= window_.from; pop()) {
      levels_[edge().pin] = edge().level;
      if (locator != nullptr && edge().pin < Locator::pin_count)
        locator->follow(edge().pin, edge());
    }
    window_.require_within(reader_);
  }

  /// Goes on to the moment of that pin's next such edge, which becomes time 0.
  void align(int pin, bool rising, std::string_view name) {
    Time found = never;
    for (; next_time() != never && next_time() <= found; pop()) {
      levels_[edge().pin] = edge().level;
      if (edge().pin == pin && (rising ? edge().rises() : edge().falls())) found = edge().at;
    }
    if (found == never)
      fail("{}: {} never {}", reader_.path().string(), name, rising ? "rises" : "falls");
    origin_ = found;
  }

  /// As `start` or `align` left them.
  const std::vector<Level>& first_levels() const { return levels_; }
  /// As of the last `pop`.
  const std::string& value(int wire) { return values_[wire]; }
  bool lacks_values(int wire) const {
    return reader_.may_lack_values(wire) && !values_.contains(wire);
  }

  Time next_time() {
    const Edge* next = edges_.peek();
    return next != nullptr && next->at <= window_.to ? next->at - origin_ : never;
  }
  const Edge& edge() { return *edges_.peek(); }

  void pop() {
    for (auto& given = reader_.values(); !given.empty() && given.front().at <= edge().at;
         given.pop_front())
      values_[given.front().wire] = std::move(given.front().text);
    edges_.pop();
  }

  /// The edges that are already read, with the file's own times.
  std::span<const Edge> at_hand() const {
    const std::span<const Edge> all = edges_.at_hand();
    if (all.empty() || all.back().at <= window_.to) return all;
    return {all.begin(), std::ranges::upper_bound(all, window_.to, {}, &Edge::at)};
  }
  void skip_to(const Edge* edge) { edges_.skip_to(edge); }

  Time origin() const { return origin_; }
  Time end() const { return std::min(reader_.end(), window_.to) - origin_; }
  bool shows(Time time) const { return time + origin_ < reader_.end() || reader_.includes_end(); }

 private:
  Reader& reader_;
  Window window_;
  Edges edges_;
  std::vector<Level> levels_;
  std::unordered_map<int, std::string> values_;
  Time origin_{};
};

}  // namespace camsim::wave
