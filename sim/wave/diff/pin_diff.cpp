#include "sim/wave/diff/pin_diff.hpp"

#include <optional>
#include <utility>

namespace camsim::wave {

void PinDiff::leave_step() {
  if (std::exchange(state_, State::out_of_step) == State::one_waiting) waiting_.push_back(lone_);
}

void PinDiff::add_out_of_step(const Move& move) {
  const auto& [place, side, level, initial] = move;
  leave_step();
  while (first_waiting_ < waiting_.size() &&
         place.at - waiting_[first_waiting_].place.at > tolerance_) {
    unmatched(waiting_[first_waiting_++]);
  }
  // The partner is among the first few, or the two files have lost step anyway.
  const std::size_t last = std::min(waiting_.size(), first_waiting_ + 4);
  std::size_t partner = first_waiting_;
  while (partner < last && (waiting_[partner].side == side || waiting_[partner].level != level)) {
    ++partner;
  }
  if (partner < last) {
    while (first_waiting_ < partner) unmatched(waiting_[first_waiting_++]);
    ++first_waiting_;
    // The files may begin on either side of an edge that they share.
    if (parted_ && parted_->initial && place.at - parted_->place.at <= tolerance_) parted_.reset();
    if (parted_) close_as_wrong_level();
    agreed_ = level;
  } else {
    waiting_.push_back(move);
  }
  if (first_waiting_ == waiting_.size()) {
    waiting_.clear();
    first_waiting_ = 0;
    if (!parted_) state_ = State::in_step;
  } else if (first_waiting_ > 64 && 2 * first_waiting_ > waiting_.size()) {
    waiting_.erase(waiting_.begin(), waiting_.begin() + std::exchange(first_waiting_, 0));
  }
}

void PinDiff::finish(Time excused) {
  leave_step();
  for (; first_waiting_ < waiting_.size(); ++first_waiting_) {
    const Move& move = waiting_[first_waiting_];
    if (parted_ || move.initial || move.place.at < excused) unmatched(move);
  }
  if (parted_) close_as_wrong_level();
}

void PinDiff::unmatched(const Move& move) {
  using enum Finding::Kind;
  if (!parted_) {
    parted_ = move;
    return;
  }
  const Move from = *std::exchange(parted_, std::nullopt);
  const Time size = move.place.at - from.place.at;
  const bool same_side = move.side == from.side;
  if (same_side && move.level == agreed_) {
    record({move.side == 0 ? missing_pulse : extra_pulse, from.level, size, from.place});
  } else if (same_side) {
    parted_ = from;
    parted_->level = move.level;
  } else if (move.level == from.level && !from.initial) {
    record({from.side == 0 ? late : early, move.level, size, from.place});
    agreed_ = move.level;
  } else if (move.level == from.level) {
    record({wrong_level, from.side == 0 ? agreed_ : from.level, {}, from.place});
    agreed_ = move.level;
  } else {
    const Move& second = move.side == 1 ? move : from;
    record({wrong_level, second.level, {}, from.place});
  }
}

void PinDiff::close_as_wrong_level() {
  const Move from = *std::exchange(parted_, std::nullopt);
  record({Finding::Kind::wrong_level, from.side == 1 ? from.level : agreed_, {}, from.place});
}

void PinDiff::record(Finding finding) {
  for (Finding& known : findings_) {
    if (known.kind == finding.kind && known.level == finding.level &&
        std::chrono::abs(known.size - finding.size) <= slack_) {
      ++known.count;
      return;
    }
  }
  findings_.size() < most_findings ? findings_.push_back(finding) : void(++others_);
}

}  // namespace camsim::wave
