// The model's pins over one period, and how they move when a number changes. Times are in seconds.
#pragma once

#include <cstddef>
#include <vector>

namespace camsim::fit {

/// Lists of trains have two for each pin: its falls, and then its rises.
constexpr std::size_t train_of(std::size_t pin, bool rising) { return 2 * pin + (rising ? 1 : 0); }
constexpr std::size_t pin_of(std::size_t train) { return train / 2; }

/// Edges of one pin in one direction, which come again in every period.
struct Train {
  double period = 0;
  std::vector<double> phases = {};  ///< In rising order.

  struct Nearest {
    std::size_t edge;
    double lag;  ///< Of the time that was asked about, behind that edge.
  };
  /// `time` may be in any period. There must be an edge.
  Nearest nearest(double time) const;
  bool has_edge_near(double time, double reach) const;
  /// Whether an edge lacks one a line before or after it, and so tells which line it is in.
  bool is_landmark(std::size_t edge, double line) const;
};

struct Pattern {
  std::vector<Train> trains;
  std::vector<bool> starts_high;  ///< For each pin.

  bool is_high_at(std::size_t pin, double time) const;
  bool has_same_pin(const Pattern& other, std::size_t pin) const;
};

/// The model's times are rounded to picoseconds, so those closer than this are one.
inline constexpr double same_time = 20e-12;

bool are_alike(const Train& a, const Train& b);

/// What one step of a number does to one train.
struct Motion {
  /// How far each edge moves. Empty if none does.
  std::vector<double> slopes = {};
  /// Edges come or go, so only a run of the model tells what another value does.
  bool reshapes = false;
  /// A step down is not the opposite of a step up.
  bool bends = false;

  /// An edge that seems to move further than `reach` has gone, and another has come.
  static Motion between(const Train& before, const Train& after, int step, double reach);
  /// Adds what the step the other way has shown.
  void confirm(const Motion& other);

  bool any() const { return reshapes || !slopes.empty(); }
  double slope(std::size_t edge) const { return slopes.empty() ? 0 : slopes[edge]; }
  double largest_slope() const;
};

/// One `Motion` for each train.
using Effect = std::vector<Motion>;

}  // namespace camsim::fit
