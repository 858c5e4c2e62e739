// How a model says what its host did wrong. Where the words go is the application's choice.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace camsim {

/// Something that a datasheet asks of the host.
struct Rule {
  std::string_view name;
  std::string_view remedy;
};

struct Report {
  const Rule* broken;  ///< Null for a note, which blames nobody.
  std::string text;
};

using ReportHandler = std::function<void(const Report&)>;

/// Returns the previous handler. The first one prints to standard error.
ReportHandler set_report_handler(ReportHandler handler);

void report_misuse(const Rule& rule, std::string text);
void report_note(std::string text);

}  // namespace camsim
