// Counts the differences between a capture and the model, and puts them into words.
#pragma once

#include <map>
#include <nlohmann/json_fwd.hpp>
#include <set>

#include "sim/traffic/entry.hpp"

namespace camsim::traffic {

class Comparison {
 public:
  /// Returns the differences that are worth a line: all that count, and each other kind once.
  std::vector<Difference> add(const Entry& entry);

  std::int64_t compared() const { return compared_; }
  std::int64_t differing() const { return differing_; }
  /// Returns the lines of the verdict.
  std::vector<std::string> summary() const;
  nlohmann::json json() const;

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
nlohmann::json to_json(const std::vector<Difference>& differences);

}  // namespace camsim::traffic
