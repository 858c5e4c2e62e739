#include <algorithm>

#include "sim/traffic/bus_replay.hpp"

namespace camsim::traffic {
namespace {

/// The reply to a request comes out in the frames that follow it.
class SpiReplay final : public BusReplay {
 public:
  explicit SpiReplay(Parts parts)
      : capture_(parts.capture),
        model_(parts.model),
        judge_(parts.judge),
        port_(*parts.model.board().spi()) {}

  void take(const Event& event) override {
    const auto& frame = std::get<SpiFrame>(event.what);
    HostSpi::Packet packet{frame.sent};
    packet.hertz = std::clamp(frame.hertz.value_or(packet.hertz), 1000, 50'000'000);
    capture_.timing() == Capture::Timing::none
        ? model_.wait(std::max(2 * model_.field(), judge_.last_busy_time()))
        : model_.run_to(event.at - Time(1s) / packet.hertz / 2);
    // Unless the capture shows the fields, the host is taken to have kept clear of them. The
    // adapter's frame may be a little longer than the host's, which must not count against that.
    const bool is_clear = !model_.is_locked() || port_.next_opening(event.end - event.at) <= now();
    packet.waits_for_opening = is_clear;
    if (!model_.is_locked() && model_.answers.empty())
      model_.wait(last_played_ + port_.longest_processing - now());
    collect();

    std::optional<Bytes> ours;
    packet.done = [&](const Bytes& received) {
      ours = received;
      model_.simulation().interrupt();
    };
    port_.submit(std::move(packet));
    model_.wait([&] { return ours.has_value(); }, 1h);
    last_played_ = now();
    if (is_clear) model_.keep_pace(event.end);
    if (!frame.received.empty() && ours && !ours->empty())
      open_ ? fetch(frame.received, *ours) : check_repeat(frame, *ours, event.at);
    if (!open_ && model_.answers.empty()) judge_.flush_breaches(now() - port_.longest_processing);
    last_end_ = event.end;
  }

  void finish() override {
    model_.wait(port_.longest_processing);
    model_.run_to(capture_.end());
    collect();
    retire();
    judge_.flush_breaches();
  }

 private:
  void collect() {
    for (; !model_.answers.empty(); model_.answers.pop_front()) {
      retire();
      last_reply_.clear();
      open_ = std::move(model_.answers.front());
      asked_at_ = last_end_;
    }
  }

  void fetch(const Bytes& theirs, const Bytes& ours) {
    if (std::ranges::count(theirs, 0) == std::ssize(theirs)) {
      was_withheld_ = was_withheld_ || ours[0] != 0;
      return;
    }
    std::size_t size = 1;
    const auto ends = [&] { return model_.protocol().ends_reply(ByteView(theirs).first(size)); };
    while (size < theirs.size() && !ends()) ++size;
    if (!ends()) size = open_->exchange.reply.size();
    if (size > theirs.size()) return;
    const Answer answer = *std::exchange(open_, std::nullopt);
    was_withheld_ = false;
    last_reply_.assign(theirs.begin(), theirs.begin() + static_cast<int>(size));
    judge_.compare(answer, last_reply_, asked_at_);
  }

  /// The model gives its last reply again in every frame, until it has a new one.
  void check_repeat(const SpiFrame& frame, const Bytes& ours, Time at) {
    const auto size = static_cast<int>(std::min(last_reply_.size(), frame.received.size()));
    const Bytes again(frame.received.begin(), frame.received.begin() + size);
    const bool is_ignored = std::ranges::count(again, 0) == size && !model_.is_locked();
    if (ours[0] == 0 || is_ignored || std::equal(again.begin(), again.end(), last_reply_.begin()))
      return;
    judge_.add({"the last reply once more", frame.sent, frame.received}, at,
               Difference{"the repeated reply", fmt::format("is {}; the first time it was {}",
                                                            to_hex(again), to_hex(last_reply_))});
  }

  void retire() {
    const std::optional<Answer> answer = std::exchange(open_, std::nullopt);
    if (!answer) return;
    if (!std::exchange(was_withheld_, false))
      return judge_.pass(*answer, asked_at_, "the capture does not show all of the reply");
    judge_.miss(*answer, asked_at_, model_.is_locked() ? Excuse::none : Excuse::field_timing);
  }

  Capture& capture_;
  PlayedModel& model_;
  Judge& judge_;
  HostSpi& port_;
  std::optional<Answer> open_;
  Bytes last_reply_;
  bool was_withheld_ = false;  // The model has clocked its reply out, and the camera nothing.
  Time asked_at_{};
  Time last_end_{};
  Time last_played_{};
};

}  // namespace

std::unique_ptr<BusReplay> spi_replay(BusReplay::Parts parts) {
  return std::make_unique<SpiReplay>(parts);
}

}  // namespace camsim::traffic
