// Holds each reply of the camera's against the model's, and makes the entries of the log.
#pragma once

#include <set>

#include "sim/traffic/captures/capture.hpp"
#include "sim/traffic/ledger.hpp"

namespace camsim::traffic {

/// How long after the start of a capture a camera may still be starting up.
inline constexpr Time longest_start = 5s;

/// All times are the capture's.
class Judge {
 public:
  Judge(PlayedModel& model, Capture::Timing timing, bool untouched, EntrySink sink);

  /// Takes the camera's reply to the request of `answer`. Returns whether the two have
  /// agreed to carry the request out, or not to.
  bool compare(const Answer& answer, const Bytes& reply, Time at, std::optional<Delay> delay = {},
               std::optional<Difference> on_the_wire = {});
  /// Takes an answer for which the camera had no reply, though there was time for one.
  void miss(const Answer& answer, Time at, Excuse excuse = Excuse::none);
  /// Takes an answer that has no reply, or whose reply the capture cannot show.
  void pass(const Answer& answer, Time at, std::string_view remark = {});
  /// Takes traffic for which the model has no answer.
  void add(Exchange theirs, Time at, std::optional<Difference> difference = {});
  void add(Misuse misuse, Time at);

  /// Logs the rules that the model has seen broken up to its time `until`.
  void flush_breaches(Time until = never);
  /// Forgets what the capture has shown, after a reset.
  void restart() { ledger_.restart(); }

  /// Returns whether the camera may still be busy with an earlier request.
  bool may_be_busy(Time at) const { return moment(at) < busy_until_; }
  /// Returns whether the camera may have just been switched on, as it has taken nothing yet.
  bool may_be_starting(Time at) const { return !has_taken_request_ && at < longest_start; }
  void end_busy() { busy_until_ = {}; }
  /// Returns for how long the last exchange may keep the camera busy.
  Time last_busy_time() const { return last_busy_time_; }
  const Ledger& ledger() const { return ledger_; }
  /// The rules that have been logged, and that rest on settings which the capture may not show.
  const std::set<std::string_view>& doubtful_rules() const { return doubtful_rules_; }

 private:
  Time moment(Time at) const;
  Excuse excuse_for_refusal(const Exchange& ours, const Exchange& theirs, Time at) const;
  void compare_values(const Answer& answer, const Exchange& exchange, Entry& entry);
  void adopt(const std::string& name, int value);
  void take_effects(const Answer& answer, const Exchange* theirs, Time at);
  void emit(Entry entry, const Answer& answer, const Exchange* theirs = nullptr);
  void emit(Entry entry);

  PlayedModel& model_;
  const Protocol& protocol_;
  Capture::Timing timing_;
  Ledger ledger_;
  EntrySink sink_;
  std::int64_t count_ = 0;
  bool has_taken_request_ = false;
  Time latest_{};
  Time busy_until_;
  Time last_busy_time_{};
  std::vector<std::pair<std::string, int>> news_;
  std::set<std::string_view> doubtful_rules_;
};

}  // namespace camsim::traffic
