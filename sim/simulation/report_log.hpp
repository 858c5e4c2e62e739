// Collects what the models report, stamps it with the time, and keeps repeats from flooding.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "models/common/report.hpp"

namespace camsim {

class ReportLog {
 public:
  /// `print`: to the log, as they come.
  explicit ReportLog(bool print);
  ReportLog(const ReportLog&) = delete;
  ~ReportLog();

  /// Every line that was, or would have been, printed.
  const std::vector<std::string>& lines() const { return lines_; }
  /// How often each rule was broken.
  const std::map<std::string_view, long>& counts() const { return counts_; }

 private:
  void add(const Report& report);

  bool print_;
  ReportHandler previous_;
  std::vector<std::string> lines_;
  std::map<std::string_view, long> counts_;
  std::set<std::string> notes_;
};

}  // namespace camsim
