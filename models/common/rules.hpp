// The bytes that a report is about, and a list of all rules.
#pragma once

#include <vector>

#include "models/common/bytes.hpp"
#include "models/common/report.hpp"

namespace camsim {

/// A rule of your own that `listed_rules` includes. Define it at namespace scope. A board does not
/// need this: it names tables of plain `Rule`s, such as the one in each chip's `rules.hpp`.
struct ListedRule : Rule {
  ListedRule(const char* its_name, const char* its_remedy) noexcept;
};

/// Returns the rules of all of camsim's chips and every `ListedRule`, sorted by name.
std::vector<Rule> listed_rules();

/// While an object of this class exists, `bytes_concerned` returns the bytes that it was given.
/// Those must outlive it, and no simulated time may pass meanwhile.
class Concerning {
 public:
  explicit Concerning(ByteView bytes);
  Concerning(const Concerning&) = delete;
  ~Concerning();

 private:
  ByteView& subject_;
  ByteView outer_;
};

/// Returns, inside a report handler, the bytes from the host that the report is about. They are
/// empty if it is about a pin, or about nothing that was sent.
ByteView bytes_concerned();

/// Reports that the host has broken `rule` by sending `bytes`. `text` says what was wrong.
void report_misuse(const Rule& rule, ByteView bytes, std::string text);

}  // namespace camsim
