// The list of all rules, and the bytes that a report is about.
#pragma once

#include <vector>

#include "models/common/bytes.hpp"
#include "models/common/report.hpp"

namespace camsim {

/// A rule that users can look up and allow. Define it at namespace scope.
struct ListedRule : Rule {
  ListedRule(const char* its_name, const char* its_remedy) noexcept;
};

/// In the order of their names.
std::vector<Rule> listed_rules();

/// While this exists, reports are about these bytes. No simulated time may pass meanwhile.
class Concerning {
 public:
  explicit Concerning(ByteView bytes);
  Concerning(const Concerning&) = delete;
  ~Concerning();

 private:
  ByteView& subject_;
  ByteView outer_;
};

/// For a report handler. Empty if the report is about a pin, or about nothing that was sent.
ByteView bytes_concerned();

void report_misuse(const Rule& rule, ByteView bytes, std::string text);

}  // namespace camsim
