// Collects what the models report, stamps it with the time, and keeps repeats from flooding.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "models/common/diagnostics.hpp"
#include "models/common/time.hpp"

namespace camsim {

class ReportLog {
 public:
  /// Takes the reports of `diagnostics`. With `print`, it also writes them to the log as they come.
  ReportLog(Diagnostics& diagnostics, bool print);
  ReportLog(const ReportLog&) = delete;
  ~ReportLog();

  struct Item {
    Time at;
    const Rule* broken;
    std::string text;  ///< With the rule's remedy and name.
    std::string chip;

    std::string line() const;
  };

  /// All that was, or would have been, printed.
  const std::vector<Item>& items() const { return items_; }
  std::vector<std::string> lines() const;
  /// How often each rule was broken.
  const std::map<std::string_view, long>& counts() const { return counts_; }

 private:
  void add(const Report& report);

  Diagnostics& diagnostics_;
  bool print_;
  ReportHandler previous_;
  std::vector<Item> items_;
  std::map<std::string_view, long> counts_;
  std::set<std::string> notes_;
};

}  // namespace camsim
