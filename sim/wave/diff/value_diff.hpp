// Compares one string, real or event in two files, as its values come.
#pragma once

#include <array>
#include <list>

#include "sim/wave/diff/finding.hpp"

namespace camsim::wave {

struct ValueFinding {
  Place first;
  std::array<std::string, 2> values;  ///< In each file at that time, as Value::text has them.
  Tick count = 0;

  /// "'IDLE'", "3.3" or "unset".
  std::string spelt(int side) const;
};

class ValueDiff {
 public:
  /// With `rounded`, reals that agree in 16 digits are the same.
  ValueDiff(Signal::Kind kind, Time tolerance, bool rounded)
      : is_event_(kind == Signal::Kind::event), rounded_(rounded), tolerance_(tolerance) {}

  void add(int side, const std::string& value, const Place& place);
  /// Takes a change that comes after the end, and so counts only as a partner for an earlier one.
  void add_partner(int side, const std::string& value, Time at);
  /// Judges the changes that still wait. A last one passes if its partner may lie beyond the other
  /// file.
  void finish(const Ending& ending);

  /// The first difference, and their count, which is 0 if the files agree.
  const ValueFinding& finding() const { return finding_; }
  const Excused& excused() const { return excused_; }

 private:
  struct Move {
    Place place;
    int side;
    std::array<std::string, 2> values;
  };

  bool same(const std::string& a, const std::string& b) const;
  void pair_first(int side, const std::string& value, Time at);
  void give_up_first();

  bool is_event_;
  bool rounded_;
  Time tolerance_;
  std::array<std::string, 2> values_;
  std::list<Move> waiting_;  // For a partner in the other file.
  ValueFinding finding_;
  Excused excused_;
};

}  // namespace camsim::wave
