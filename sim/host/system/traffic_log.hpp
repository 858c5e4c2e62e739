// --log: a board's decoded exchanges and misuse, in the order of their times.
#pragma once

#include <functional>
#include <set>

#include "models/common/diagnostics.hpp"
#include "sim/base/arguments.hpp"
#include "sim/base/files.hpp"
#include "sim/host/os/descriptor.hpp"
#include "sim/taps/traffic_event.hpp"

namespace camsim {

class TrafficLog {
 public:
  struct Options {
    Path file;                           ///< Empty for none, and "-" for standard error.
    std::set<std::string_view> allowed;  ///< By --allow.
    bool hides_allowed = false;          ///< Their reports then go no further than the log.
    std::function<void(TrafficEvent)> on_event = {};
  };

  static Argument argument(std::string& file);

  /// Listens from now on. The file is opened, but keeps what it has until `start`.
  TrafficLog(Diagnostics& diagnostics, Options options);
  ~TrafficLog();

  void start();
  /// Writes what has happened since the last call.
  void flush();
  /// Of the events so far.
  std::int64_t count() const { return count_; }

 private:
  void take_report(const Report& report);
  void record(std::variant<Exchange, Misuse> what);

  Options options_;
  Descriptor file_;
  std::string unwritten_;
  std::int64_t count_ = 0;
  Time latest_{};
  Diagnostics& diagnostics_;
  TrafficListener listener_;
  ReportHandler next_handler_;
};

}  // namespace camsim
