// Looks for the values of some numbers with which the model's pins agree with a capture.
#pragma once

#include "sim/fit/alignment.hpp"
#include "sim/fit/steps.hpp"

namespace camsim::fit {

using Numbers = std::vector<const Constant*>;

/// A run of the model, laid over the capture.
struct Trial {
  Changes changes;
  Timebase timebase;
  const Pattern* pattern;
  Overlay overlay;

  bool agrees() const { return overlay.cost == 0; }
};

class Search {
 public:
  /// `scale_uncertainty` is that of the timebases which it will be given.
  Search(Experiments& model, const Evidence& evidence, double scale_uncertainty)
      : model_(model), evidence_(evidence), drift_limit_(4 * scale_uncertainty) {}

  const Evidence& evidence() const { return evidence_; }

  /// Nothing if the board refuses the numbers.
  std::optional<Trial> run(const Changes& changes, Timebase timebase);
  /// What a step of each number does. With `both_ways`, it is tried up and down.
  std::vector<Effect> effects_of(const Numbers& numbers, const Changes& from,
                                 bool both_ways = false);

  /// Changes `numbers` and the timebase for as long as that brings the model nearer to the capture.
  /// A number keeps its starting value if the capture allows that.
  Trial improve(Trial trial, const Numbers& numbers);

  /// A number that would have done as well as the one that was chosen.
  struct Rival {
    const Constant* chosen;
    const Constant* number;
    Changes changes;
  };
  /// Tries the `others`, such as documented numbers, on what is still wrong. Those that help are
  /// added to `numbers`.
  std::vector<Rival> try_others(Trial& trial, Numbers& numbers, const Numbers& others);

  /// The groups of the trial's edges, and the drift that they allow.
  std::pair<std::vector<EdgeGroup>, Range<double>> groups_of(
      const Trial& trial, const std::vector<Effect>& effects) const;
  /// The steps that stay within the numbers' own limits.
  static Box box_around(const Changes& changes, const Numbers& numbers);

 private:
  Trial stretched(const Trial& trial, double drift) const;
  std::optional<Trial> meeting_demands(const Trial& trial, const Numbers& numbers,
                                       const std::vector<Effect>& effects, const Box& box);
  std::optional<Trial> after_steps(const Trial& trial, const Numbers& numbers,
                                   const std::vector<EdgeGroup>& groups,
                                   const std::vector<int>& steps);
  Trial descend(Trial trial, const Numbers& numbers);
  Trial improve_afresh(const Trial& trial, const Numbers& numbers);
  Numbers suspects_among(const Numbers& others, const Trial& trial);
  bool move_together(Trial& trial, const Numbers& numbers);
  Trial moved_alone(Trial trial, const Constant& number, int longest_first_step);
  void undo_needless_changes(Trial& trial, const Numbers& numbers);
  void undo_one_by_one(Trial& trial, const Numbers& numbers);

  Experiments& model_;
  const Evidence& evidence_;
  double drift_limit_;
};

}  // namespace camsim::fit
