#include "sim/wave/diff/value_diff.hpp"

#include <fmt/format.h>

#include <cstdlib>

#include "sim/base/text.hpp"

namespace camsim::wave {

std::string ValueFinding::spelt(int side) const {
  const std::string& value = values[side];
  if (value.empty()) return "unset";
  if (value[0] != 's') return printable(value.substr(1));
  // Long texts are cut, and should still show where they part.
  const std::string& other = values[1 - side];
  const auto shared = std::ranges::mismatch(value, other).in1 - value.begin();
  const bool parts_late = shared > 60 && other.starts_with('s');
  std::string text = quote(parts_late ? "..." + value.substr(shared - 20) : value.substr(1));
  std::ranges::replace(text, '\n', ' ');
  return text;
}

bool ValueDiff::same(const std::string& a, const std::string& b) const {
  if (a == b || !rounded_ || !a.starts_with('r') || !b.starts_with('r')) return a == b;
  const auto digits = [](const std::string& real) {
    return fmt::format("{:.16g}", std::strtod(&real[1], nullptr));
  };
  return digits(a) == digits(b);
}

void ValueDiff::add(int side, const std::string& value, const Place& place) {
  if (!is_event_ && same(values_[side], value)) return;
  values_[side] = value;
  while (!waiting_.empty() && place.at - waiting_.front().place.at > tolerance_) give_up_first();
  if (waiting_.empty() || waiting_.front().side == side) {
    Move& move = waiting_.emplace_back(Move{place, side, values_});
    if (is_event_) move.values[1 - side].clear();
    return;
  }
  pair_first(side, value, place.at);
}

void ValueDiff::add_partner(int side, const std::string& value, Time at) {
  if (!is_event_ && same(values_[side], value)) return;
  values_[side] = value;
  while (!waiting_.empty() && at - waiting_.front().place.at > tolerance_) give_up_first();
  if (!waiting_.empty() && waiting_.front().side != side) pair_first(side, value, at);
}

void ValueDiff::finish(const Ending& ending) {
  while (!waiting_.empty()) {
    const int side = waiting_.front().side;
    const Time at = waiting_.front().place.at;
    if (waiting_.size() == 1 && ending.may_hide_partner(side, at)) {
      if (at < ending.end) excused_.add_unseen(1 - side, ending.last_shown[1 - side] - at);
      return;
    }
    give_up_first();
  }
}

void ValueDiff::pair_first(int side, const std::string& value, Time at) {
  Move& move = waiting_.front();
  move.values[side] = value;
  if (same(move.values[0], move.values[1])) excused_.add_move(at - move.place.at);
  give_up_first();
}

// A change that has found its partner, or that ends a difference, leaves the two the same.
void ValueDiff::give_up_first() {
  const Move& move = waiting_.front();
  if (!same(move.values[0], move.values[1]) && finding_.count++ == 0) {
    finding_.first = move.place;
    finding_.values = move.values;
  }
  waiting_.pop_front();
}

}  // namespace camsim::wave
