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
    // Unless the capture shows the fields, the host is taken to have kept clear of them.
    packet.waits_for_opening = !model_.is_locked();
    capture_.timing() == Capture::Timing::none
        ? model_.wait(std::max(2 * model_.field(), judge_.last_busy_time()))
        : model_.run_to(event.at - Time(1s) / packet.hertz / 2);
    if (packet.waits_for_opening && model_.answers.empty())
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
    if (!model_.is_locked()) model_.keep_pace(event.end);
    if (open_ && !frame.received.empty()) fetch(frame.received, ours.value_or(Bytes()));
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
      open_ = std::move(model_.answers.front());
      asked_at_ = last_end_;
    }
  }

  void fetch(const Bytes& theirs, const Bytes& ours) {
    if (theirs[0] == 0) {
      was_withheld_ = was_withheld_ || (!ours.empty() && ours[0] != 0);
      return;
    }
    std::size_t size = 1;
    const auto ends = [&] { return model_.protocol().ends_reply(ByteView(theirs).first(size)); };
    while (size < theirs.size() && !ends()) ++size;
    if (!ends()) size = open_->exchange.reply.size();
    if (size > theirs.size()) return;
    const Answer answer = *std::exchange(open_, std::nullopt);
    was_withheld_ = false;
    judge_.compare(answer, Bytes(theirs.begin(), theirs.begin() + static_cast<int>(size)),
                   asked_at_);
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
