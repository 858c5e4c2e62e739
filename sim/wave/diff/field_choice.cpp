#include "sim/wave/diff/field_choice.hpp"

namespace camsim::wave {
namespace {

/// How the pins begin the stretch from one aligning edge to the next.
struct Field {
  /// Enough to get past the pulses of the vertical interval, which both fields have alike.
  static constexpr std::size_t most_edges = 128;

  /// For each pin its level at time 0, and then its first edges.
  std::vector<std::vector<Edge>> pins;
  Time length{};
  bool has_next = false;

  Field(Side& side, const Alignment& alignment, int pin_count) {
    for (int pin = 0; pin < pin_count; ++pin) {
      const Level level = side.held(first_compared + pin).level;
      pins.push_back({{Time::zero(), pin, level, level}});
    }
    for (; side.next_time() != never && side.next_time() <= side.stop(); side.pass()) {
      Edge edge = side.edge();
      length = edge.at = side.next_time();
      has_next = alignment.is(edge);
      if (has_next) return;
      const int pin = edge.pin - first_compared;
      if (pin >= 0 && pins[pin].size() <= most_edges) pins[pin].push_back(edge);
    }
    length = std::min(side.stop(), side.end());
  }

  Time known_until(int pin) const {
    return pins[pin].size() > most_edges ? pins[pin].back().at : length;
  }
  Level level_at(int pin, Time time) const {
    return std::prev(std::ranges::upper_bound(pins[pin], time, {}, &Edge::at))->level;
  }
};

/// How unlike one pin is in two fields.
struct Mismatch {
  int edges[2]{};
  int unpaired = 0;
  /// From 0 to 1. Nothing if one of the fields is too short to tell.
  std::optional<double> share;

  Mismatch(const Field& a, const Field& b, int pin, Time tolerance) {
    // A thousandth covers any analyser's clock, and stays below half a line over a field.
    const auto margin = [&](Time at) { return tolerance + at / 1000; };
    const Time known = std::min(a.known_until(pin), b.known_until(pin));
    for (const int side : {0, 1}) {
      for (const Edge& edge : (side == 0 ? a : b).pins[pin]) {
        if (edge.at <= margin(edge.at) || edge.at + margin(edge.at) >= known) continue;
        const auto is_partner = [&](const Edge& other) {
          return other.level == edge.level &&
                 std::chrono::abs(other.at - edge.at) <= margin(edge.at);
        };
        ++edges[side];
        unpaired += std::ranges::none_of((side == 0 ? b : a).pins[pin], is_partner) ? 1 : 0;
      }
    }
    if (edges[0] + edges[1] > 0) {
      share = static_cast<double>(unpaired) / (edges[0] + edges[1]);
    } else if (known > 2 * margin(known)) {
      share = a.level_at(pin, known / 2) == b.level_at(pin, known / 2) ? 0 : 1;
    }
  }

  /// The pin runs in both fields, but out of phase: more than one fault could bring about.
  bool is_systematic() const {
    return unpaired >= 8 && 2 * std::min(edges[0], edges[1]) > std::max(edges[0], edges[1]);
  }
};

/// 1 if the pin speaks for changing fields, -1 if it speaks against, and 0 if it cannot tell.
int vote_of(const std::vector<Field> (&fields)[2], int pin, Time tolerance) {
  const Mismatch straight(fields[0][0], fields[1][0], pin, tolerance);
  std::vector<double> crossed;
  for (const int side : {0, 1}) {
    if (fields[side].size() < 2) continue;
    const Mismatch one(fields[side][1], fields[1 - side][0], pin, tolerance);
    // A file that ends before the pin's first edge says nothing about the pin.
    const bool has_evidence = one.edges[0] > 0 || straight.edges[0] + straight.edges[1] == 0;
    if (one.share && (has_evidence || *one.share > 0)) crossed.push_back(*one.share);
  }
  if (!straight.share || crossed.empty()) return 0;
  const auto is_far_above = [](double a, double b) { return a >= 0.25 && a > 3 * b; };
  const double worst = std::ranges::max(crossed);
  if (is_far_above(worst, *straight.share)) return -1;
  // A fault in one first field spoils one of the two crossings as well, and so is never skipped.
  const bool is_sure = crossed.size() == 2 || straight.is_systematic();
  return is_sure && is_far_above(*straight.share, worst) ? 1 : 0;
}

/// Counts no further than `most`.
int fields_left(Side& side, const Alignment& alignment, int most) {
  int count = 0;
  for (; count < most && side.next_time() != never && side.next_time() <= side.stop(); side.pop())
    count += alignment.is(side.edge()) ? 1 : 0;
  return count;
}

}  // namespace

std::optional<int> side_in_other_field(Side (&sides)[2], const Alignment& alignment, int pin_count,
                                       Time tolerance) {
  std::vector<Field> fields[2];
  for (const int side : {0, 1}) {
    if (!fields[side].emplace_back(sides[side], alignment, pin_count).has_next) continue;
    sides[side].align(alignment);
    fields[side].emplace_back(sides[side], alignment, pin_count);
  }
  int votes = 0;
  for (int pin = 0; pin < pin_count; ++pin) votes += vote_of(fields, pin, tolerance);
  if (votes <= 0) return std::nullopt;
  if (fields[0].size() != fields[1].size()) return fields[0].size() == 2 ? 0 : 1;

  // The longer file can spare a field. Of two long ones the first does, as the second is on trial.
  constexpr int many = 16;
  const int ours = fields_left(sides[0], alignment, many);
  if (ours == many) return 0;
  const int theirs = fields_left(sides[1], alignment, ours + 1);
  if (ours == 0 && theirs == 0) return fields[0][1].length >= fields[1][1].length ? 0 : 1;
  return ours >= theirs ? 0 : 1;
}

}  // namespace camsim::wave
