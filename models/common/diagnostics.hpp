// Where the chips of one board send their reports, and the traffic that they have decoded.
#pragma once

#include <list>
#include <memory>
#include <string>

#include "models/common/report.hpp"
#include "models/common/traffic.hpp"

namespace camsim {

class Chip;

/// Each board has one of these. Models reach it through `report_misuse`, `report_note` and
/// `announce`, so a chip needs no pointer to it and works in a bench without any board.
class Diagnostics {
 public:
  /// While the supply is `off`, reports are dropped, and so are exchanges that nothing has held up.
  /// While it is `returning`, the host cannot know of the cut, so only its misuse is dropped.
  enum class Supply { steady, off, returning };
  Supply supply = Supply::steady;

  /// Becomes `current()` for the SystemC kernel that is current now. Make it before that kernel's
  /// first module. It drops all reports until it is given a handler.
  Diagnostics();
  Diagnostics(const Diagnostics&) = delete;
  ~Diagnostics();

  /// Returns the object of the current kernel's board. A kernel without a board, such as a user's
  /// bench, gets one that all such kernels share, and that prints reports to standard error.
  static Diagnostics& current();

  /// Sends all later reports to `handler`, and returns the handler that had them until now.
  ReportHandler set_report_handler(ReportHandler handler);

  /// If set, this is called before each report is handed over.
  std::function<void()> before_report;

  /// Hands a report to the handler. `broken` is null for a note.
  void report(const Rule* broken, std::string text) const;

  /// Returns the bytes that the report in hand is about; see `Concerning`.
  ByteView bytes_concerned() const { return bytes_concerned_; }

  /// Sets the chip that is named in reports which come from the board's own parts, such as its
  /// serial cable. The chip must last as long as reports come.
  void set_main_chip(const Chip& chip) { main_chip_ = &chip; }

  /// Returns whether any `TrafficListener` listens here.
  bool traffic_is_heard() const { return !traffic_listeners_.empty(); }

  /// Hands `exchange` to each `TrafficListener`, the oldest first.
  void announce(const Exchange& exchange) const;

 private:
  friend class Chip;
  friend class Concerning;
  friend class TrafficListener;
  class Anchor;

  explicit Diagnostics(ReportHandler handler);
  const Chip* reporting_chip() const;

  std::unique_ptr<Anchor> anchor_;
  ReportHandler report_handler_;
  std::list<TrafficListener::Hear> traffic_listeners_;
  ByteView bytes_concerned_;
  const Chip* reporting_chip_ = nullptr;
  const Chip* main_chip_ = nullptr;
};

}  // namespace camsim
