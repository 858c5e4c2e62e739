// Counts the differences between a capture and the model, and puts them into words.
#pragma once

#include <map>
#include <set>

#include "sim/traffic/entry.hpp"

namespace camsim::traffic {

/// "the light", "when in the field it came"
std::string_view to_string(Excuse excuse);

class Tally {
 public:
  /// Returns the differences that are worth a line: all that count, and each other kind once.
  std::vector<Difference> add(const Entry& entry);

  std::int64_t compared() const { return compared_; }
  std::int64_t differing() const { return differing_; }
  std::int64_t timed() const { return timed_; }
  /// Returns the lines of the verdict.
  std::vector<std::string> summary() const;

 private:
  struct Excused {
    std::int64_t count = 0;
    std::set<std::string> names;
  };

  std::int64_t compared_ = 0;
  std::int64_t differing_ = 0;
  std::int64_t timed_ = 0;
  std::int64_t passed_over_ = 0;
  std::map<Excuse, Excused> excused_;
};

/// "WBR is 35h; the model has 34h", and why that does not count.
std::string line_of(const Difference& difference);

}  // namespace camsim::traffic
