// Autofocus climbs on the detector's contrast, and knows nothing of the subject's distance.
#pragma once

#include <optional>

#include "models/ccb_ex37/firmware/context.hpp"

namespace camsim::ccb_ex37 {

/// Tries a step to each side of the best place so far. The step doubles until the contrast is seen
/// to fall, and from then on is halved whenever neither side is better.
class FocusSearch {
 public:
  FocusSearch(int start, Span span, int finest_step);

  int target() const { return target_; }
  void take(double contrast_at_target);
  bool ended() const { return step_ < finest_step_; }
  int best() const { return best_; }
  double best_contrast() const { return best_contrast_.value_or(0); }

 private:
  void turn();
  void choose_target();

  Span span_;
  int finest_step_;
  int step_;
  int best_;
  int target_;
  std::optional<double> best_contrast_;
  int direction_ = 1;
  int sides_tried_ = 0;
  bool widening_ = true;
  bool has_fallen_ = false;
};

class Autofocus {
 public:
  void run(const Context& context);
  /// Leaves the focus at the best place that the search has found.
  void give_up(Registers& registers);

 private:
  bool search_is_due(const Context& context, double contrast);

  std::optional<FocusSearch> search_;
  int fields_at_target_ = 0;
  std::optional<double> found_contrast_;
  Time found_at_{};
  int fields_disturbed_ = 0;
};

}  // namespace camsim::ccb_ex37
