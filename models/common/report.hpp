// How a model says what its host did wrong. The application chooses where the words go.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace camsim {

/// Something that a datasheet asks of the host. Reports point to it, so give it static storage.
struct Rule {
  std::string_view name;    ///< Such as "cxd4103.busy". Users give it to --allow.
  std::string_view remedy;  ///< What the host should do instead, in the imperative.
};

struct Report {
  const Rule* broken;  ///< Null for a note, which blames nobody.
  std::string text;
  /// The full SystemC name of the chip that reports, such as "bench.left". Empty if it is unknown.
  std::string_view chip = {};
};

using ReportHandler = std::function<void(const Report&)>;

// The functions below act on `Diagnostics::current()`.

/// Sends all later reports to `handler`, and returns the handler that had them until now. Outside
/// a board, the first handler prints to standard error.
ReportHandler set_report_handler(ReportHandler handler);

/// Reports that the host has broken `rule`. `text` says what it did, without the remedy.
void report_misuse(const Rule& rule, std::string text);

/// Reports something that the user should know, and that is no fault of the host's.
void report_note(std::string text);

}  // namespace camsim
