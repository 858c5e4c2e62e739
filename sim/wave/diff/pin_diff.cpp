#include "sim/wave/diff/pin_diff.hpp"

#include <algorithm>
#include <utility>

namespace camsim::wave {

void PinDiff::start(const std::array<Held, 2>& held, const Place& place) {
  held_ = held;
  start_ = place.at;
  lone_.place = place;
  levels_ = {held[0].level, held[1].level};
  if (levels_differ()) state_ = State::starting_apart;
}

void PinDiff::leave_step() {
  const State was = std::exchange(state_, State::out_of_step);
  if (was == State::one_waiting) waiting_.push_back(lone_);
  if (was == State::starting_apart)
    record({Finding::Kind::wrong_level, levels_[1], {}, lone_.place});
}

// The start may fall between an edge and its partner. `move` is the first edge after the start;
// returns whether it is that partner.
bool PinDiff::joins_at_start(const Move& move) {
  const Held& own = held_[move.side];
  const Held& other = held_[1 - move.side];
  if (move.level == other.level && move.place.at - other.since <= tolerance_) {
    const Time lag = move.place.at - other.since;
    other.has_edge ? excused_.add_move(lag) : excused_.add_unseen(1 - move.side, lag);
    levels_ = {move.level, move.level};
    state_ = State::in_step;
    return true;
  }
  if (own.has_edge && move.place.at - own.since <= tolerance_) {
    // The start is within a narrow pulse, and the other file's may still come.
    lone_ = {lone_.place, move.side, own.level};
    lone_.place.at = own.since;
    levels_ = {other.level, other.level};
    state_ = State::one_waiting;
  }
  return false;
}

void PinDiff::add_out_of_step(const Move& move) {
  const auto& [place, side, level] = move;
  if (state_ == State::starting_apart && joins_at_start(move)) return;
  const bool was_in_step = state_ == State::one_waiting && has_pairs();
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
    close_as_wrong_level();
    pair(waiting_[first_waiting_++], place.at);
  } else {
    if (was_in_step && !parted_ && lone_.side == side) {
      slip_ = {Finding::pulse_only_in(side), lone_.level, place.at - lone_.place.at, lone_.place};
    }
    waiting_.push_back(move);
  }
  if (first_waiting_ == waiting_.size()) {
    waiting_.clear();
    first_waiting_ = 0;
    slip_.reset();
    state_ = State::in_step;
  } else if (first_waiting_ > 64 && 2 * first_waiting_ > waiting_.size()) {
    waiting_.erase(waiting_.begin(), waiting_.begin() + std::exchange(first_waiting_, 0));
  }
}

std::size_t PinDiff::finish(const Ending& ending, std::span<const LaterEdge> later) {
  leave_step();
  excused_.add_move(std::max(most_lag_, -least_lag_));
  for (; first_waiting_ < waiting_.size(); unmatched(waiting_[first_waiting_++])) {
    if (parted_ && levels_differ()) continue;
    const std::span<const Move> open = std::span(waiting_).subspan(first_waiting_);
    if (const auto partners = partners_after_end(open, ending, later)) {
      const int other = 1 - open.front().side;
      if (*partners > 0)
        excused_.add_move(std::ranges::find(later, other, &LaterEdge::side)->at - open[0].place.at);
      if (*partners < open.size() && open[*partners].place.at < ending.end)
        excused_.add_unseen(other, ending.last_shown[other] - open[*partners].place.at);
      return *partners;
    }
  }
  close_as_wrong_level();
  return 0;
}

// How many of the `open` edges have partners among `later`; nothing if the end cannot explain them
// all. A file's end explains one edge, but a whole pulse only if the pin lags steadily.
std::optional<std::size_t> PinDiff::partners_after_end(std::span<const Move> open,
                                                       const Ending& ending,
                                                       std::span<const LaterEdge> later) const {
  const int side = open.front().side;
  const bool is_delayed = is_steadily_delayed(open.front(), ending.end);
  std::size_t partners = 0;
  std::ptrdiff_t lead = std::ssize(open);
  bool rejoins = false;
  for (const LaterEdge& edge : later) {
    lead += edge.side == side ? 1 : -1;
    rejoins = rejoins || (lead == 0 && edge.at <= ending.last_shown[side]);
    if (edge.side == side || partners == open.size()) continue;
    const Move& move = open[partners++];
    if (move.side != side || move.level != edge.level || edge.at - move.place.at > tolerance_)
      return std::nullopt;
  }
  if (partners < open.size()) {
    const bool may_be_hidden = ending.may_hide_partner(side, open[partners].place.at);
    if (!may_be_hidden || (open.size() > 1 && !is_delayed)) return std::nullopt;
    if (std::ranges::count(open, side, &Move::side) < std::ssize(open)) return std::nullopt;
    return partners;
  }
  // The partners may be another pulse's edges, unless the files then have equally many.
  const bool ends_first = ending.last_shown[side] != never && (open.size() == 1 || !has_pairs());
  return rejoins || is_delayed || ends_first ? std::optional(partners) : std::nullopt;
}

// Whether every partner so far came so much later that this edge's is due after `end`. A delay of
// a whole period does not count, as a lost pulse looks the same.
bool PinDiff::is_steadily_delayed(const Move& move, Time end) const {
  if (has_shared_edge_ || !has_pairs()) return false;
  const Time delay = move.side == 0 ? least_lag_ : -most_lag_;
  const Time period = move.place.at - last_paired_[move.level == Level::high ? 1 : 0];
  return delay > Time::zero() && most_lag_ - least_lag_ <= slack_ + delay / 8 &&
         move.place.at + delay >= end && delay < period - period / 10;
}

void PinDiff::unmatched(const Move& move) {
  using enum Finding::Kind;
  // An edge that brought the levels together has only ended a difference that is on record.
  if (parted_ && !levels_differ() &&
      (move.side == parted_->side || move.place.at - parted_->place.at > tolerance_)) {
    parted_.reset();
  }
  levels_[move.side] = move.level;
  if (!parted_) {
    parted_ = move;
    return;
  }
  const bool same_side = move.side == parted_->side;
  if (same_side && levels_differ()) {
    parted_->level = move.level;
    return;
  }
  const Move from = *std::exchange(parted_, std::nullopt);
  const std::optional<Finding> slip = std::exchange(slip_, std::nullopt);
  const Time size = move.place.at - from.place.at;
  if (levels_differ()) {
    record({wrong_level, levels_[1], {}, from.place});
  } else if (!same_side) {
    record({from.side == 0 ? late : early, move.level, size, from.place});
  } else {
    const Finding pulse{Finding::pulse_only_in(move.side), from.level, size, from.place};
    record(slip && slip->kind == pulse.kind && from.level <= Level::high ? *slip : pulse);
  }
}

void PinDiff::close_as_wrong_level() {
  const std::optional<Move> from = std::exchange(parted_, std::nullopt);
  if (from && levels_differ()) record({Finding::Kind::wrong_level, levels_[1], {}, from->place});
}

void PinDiff::record(Finding finding) {
  for (Finding& known : findings_) {
    if (known.kind == finding.kind && known.level == finding.level &&
        std::chrono::abs(known.size - finding.size) <= slack_) {
      ++known.count;
      return;
    }
  }
  finding.first.at = std::max(finding.first.at, start_);
  findings_.size() < most_findings ? findings_.push_back(finding) : void(++others_);
}

}  // namespace camsim::wave
