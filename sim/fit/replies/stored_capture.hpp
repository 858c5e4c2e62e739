// The start of a capture, kept in memory so that it can be played again and again.
#pragma once

#include "sim/traffic/captures/capture.hpp"

namespace camsim::fit {

class StoredCapture final : public traffic::Capture {
 public:
  static constexpr std::size_t most_events = 1'000'000;

  /// `source` must outlive this.
  explicit StoredCapture(Capture& source) : source_(source) {
    while (events_.size() < most_events) {
      std::optional<traffic::Event> event = source.next();
      if (!event) break;
      events_.push_back(std::move(*event));
    }
    end_ = is_whole() ? source.end() : events_.back().at;
  }

  bool is_whole() const { return events_.size() < most_events; }
  /// Starts again, and lets the capture end at `until` if that is sooner.
  void rewind(Time until = never) {
    next_ = 0;
    until_ = until;
  }

  std::optional<traffic::Event> next() override {
    if (next_ == events_.size() || events_[next_].at > until_) return std::nullopt;
    return events_[next_++];
  }
  Bus bus() const override { return source_.bus(); }
  Timing timing() const override { return source_.timing(); }
  Time resolution() const override { return source_.resolution(); }
  Time end() const override { return std::min(end_, until_); }
  std::vector<std::string> notes() const override { return source_.notes(); }

 private:
  Capture& source_;
  std::vector<traffic::Event> events_;
  std::size_t next_ = 0;
  Time end_{};
  Time until_ = never;
};

}  // namespace camsim::fit
