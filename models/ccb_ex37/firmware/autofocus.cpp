#include "models/ccb_ex37/firmware/autofocus.hpp"

#include <algorithm>
#include <cmath>

namespace camsim::ccb_ex37 {

FocusSearch::FocusSearch(int start, Span span, int finest_step)
    : span_(span),
      finest_step_(finest_step),
      step_(2 * finest_step),
      best_(span.clamp(start)),
      target_(best_) {}

void FocusSearch::take(double contrast_at_target) {
  // Noise and motion change the contrast by less than these.
  constexpr double better = 1.03;
  constexpr double worse = 0.92;
  if (!best_contrast_) {
    best_contrast_ = contrast_at_target;
  } else if (contrast_at_target > better * *best_contrast_) {
    best_ = target_;
    best_contrast_ = contrast_at_target;
    sides_tried_ = 1;  // It came from the other.
    has_fallen_ = false;
    if (widening_ && step_ < span_.high - span_.low) step_ *= 2;
  } else {
    has_fallen_ = has_fallen_ || contrast_at_target < worse * *best_contrast_;
    turn();
  }
  choose_target();
}

void FocusSearch::turn() {
  direction_ = -direction_;
  if (++sides_tried_ < 2) return;
  sides_tried_ = 0;
  widening_ = widening_ && !has_fallen_ && step_ < span_.high - span_.low;
  step_ = widening_ ? 2 * step_ : step_ / 2;
}

void FocusSearch::choose_target() {
  for (; !ended(); turn()) {
    target_ = span_.clamp(best_ + direction_ * step_);
    if (target_ != best_) return;
  }
  target_ = best_;
}

void Autofocus::run(const Context& context) {
  constexpr Function id = Function::focus;
  constexpr int fields_to_measure = 2;
  constexpr double darkest = 0.01;
  Registers& r = context.registers;
  if (!r.firmware_controls(id) || !context.lens.has_arrived(Function::zoom)) {
    *this = {};
    return;
  }
  if (context.field == nullptr) return;
  // Relative to the brightness, so that AE does not look like a change of focus.
  const double contrast =
      context.field->contrast / std::pow(std::max(context.field->mean_luma(), darkest), 2);

  if (!search_ && (r.one_shot(id) || search_is_due(context, contrast))) {
    const double depth = std::clamp(context.lens.depth_of_focus(), 2.0, 1000.0);
    search_.emplace(r.value(id), r.freedom(id), static_cast<int>(depth));
    fields_at_target_ = fields_disturbed_ = 0;
  } else if (search_ && context.lens.has_arrived(id) && ++fields_at_target_ >= fields_to_measure) {
    fields_at_target_ = 0;
    search_->take(contrast);
  }
  r.set_value(id, r.freedom(id).clamp(search_ ? search_->target() : r.value(id)));
  if (!search_ || !search_->ended()) return;
  found_contrast_ = search_->best_contrast();
  found_at_ = context.now;
  search_.reset();
  r.end_one_shot(id);
}

void Autofocus::give_up(Registers& registers) {
  if (!search_ || !registers.one_shot(Function::focus)) return;
  registers.set_value(Function::focus, search_->best());
  search_.reset();
}

bool Autofocus::search_is_due(const Context& context, double contrast) {
  const double tolerated = context.figures.af_tolerance;
  if (found_contrast_ && context.registers.mode(Mode::af) == 1)
    return context.now - found_at_ > context.figures.af_interval;
  const bool disturbed = !found_contrast_ || contrast > *found_contrast_ * tolerated ||
                         contrast * tolerated < *found_contrast_;
  fields_disturbed_ = disturbed ? fields_disturbed_ + 1 : 0;
  return fields_disturbed_ > context.figures.af_patience_fields;
}

}  // namespace camsim::ccb_ex37
