#include <algorithm>

#include "sim/traffic/host_line.hpp"

namespace camsim::traffic {
namespace {

class SerialReplay final : public BusReplay {
 public:
  SerialReplay(Parts parts, UartWord word)
      : capture_(parts.capture),
        model_(parts.model),
        judge_(parts.judge),
        protocol_(parts.model.protocol()),
        cable_(*parts.model.board().serial()),
        line_(parts, word) {}

  void take(const Event& event) override {
    const auto& byte = std::get<SerialByte>(event.what);
    if (byte.from == Side::host) {
      if (!on_wires() || event.at - message_.end > 3 * line_.frame_time(byte)) end_message();
      if (line_.breaks_off(event)) flush();
      return line_.gather(event);
    }
    flush();
    line_.hear_camera();
    if (on_wires() && !held_ && event.at - std::max(message_.end, released_) > longest_pause)
      end_message();
    if (message_.bytes.empty()) message_.at = event.at;
    message_.end = event.at + (on_wires() ? line_.frame_time(byte) : Time{});
    message_.bytes.push_back(byte.value);
    if (!message_.flaw) message_.flaw = line_.flaw_of(byte);
    if (protocol_.ends_reply(message_.bytes) || message_.bytes.size() == longest_message)
      end_message();
  }

  void flush() override {
    if (line_.gathered.empty()) return;
    line_.approach();
    collect();
    retire_overdue(line_.gathered.front().at);
    line_.play();
  }

  void hold(bool held) override {
    if (std::exchange(held_, held) || held) released_ = model_.capture_time(now());
  }

  void finish() override {
    flush();
    const Time end = capture_.end();
    const bool is_cut_off = !message_.bytes.empty() && on_wires() &&
                            end - message_.end < 3 * line_.frame_time({}) &&
                            !protocol_.ends_reply(message_.bytes);
    if (!is_cut_off) end_message();
    model_.run_to(end);
    collect();
    retire_overdue(end);
    const Time model_end = line_.idle_from();
    // The last request is decoded only as it is answered.
    if (!line_.played.empty()) model_.wait(model_end + 2 * model_.field() - now());
    collect();
    for (const Open& open : open_) {
      if (!open.is_prompted()) continue;
      judge_.pass(open.answer, open.request_end, "the capture ends before the reply does");
    }
    judge_.flush_breaches(model_end);
  }

 private:
  static constexpr Time longest_pause = 50ms;
  static constexpr std::size_t longest_message = 4096;
  /// After this much more than the model has taken, a reply counts as missing.
  static constexpr Time patience = 1s;

  struct Message {
    Bytes bytes;
    Time at{}, end{};
    std::optional<Difference> flaw = {};
  };
  /// An answer that waits for the camera's.
  struct Open {
    Answer answer;
    Time request_end;  ///< In the capture. For a completion, when the model sent it.
    Time delay = {};
    std::int64_t turn = 0;

    bool has_reply() const { return !answer.exchange.reply.empty(); }
    bool is_prompted() const { return !answer.exchange.request.empty(); }
  };
  /// The last write that both have acknowledged.
  struct Work {
    Time theirs, ours;
    ReplyTiming timing;
    Excuse excuse;
  };

  bool on_wires() const { return capture_.timing() == Capture::Timing::wires; }

  /// Gives each new answer the host's bytes that it is about.
  void collect() {
    std::deque<HostByte>& played = line_.played;
    for (; !model_.answers.empty(); model_.answers.pop_front()) {
      Answer& answer = model_.answers.front();
      Open open{{}, model_.capture_time(answer.began())};
      if (const Bytes& request = answer.exchange.request; !request.empty()) {
        auto end =
            std::search(played.begin(), played.end(), request.begin(), request.end(),
                        [](const HostByte& one, int value) { return one.byte.value == value; });
        if (end != played.end()) end += std::ssize(request);
        // At a wrong rate, the model has received other bytes than were sent.
        while (end != played.begin() && (end - 1)->played_at > answer.began()) --end;
        if (end != played.begin()) {
          const HostByte& last = *(end - 1);
          open = {{}, last.end, answer.began() - last.played_end, last.turn};
        }
        played.erase(played.begin(), end);
      }
      open.answer = std::move(answer);
      open_.push_back(std::move(open));
    }
  }

  void retire(const Open& open) {
    if (!open.has_reply()) return judge_.pass(open.answer, open.request_end);
    const bool is_owed = open.is_prompted() || !out_of_step_;
    judge_.miss(open.answer, open.request_end, is_owed ? Excuse::none : Excuse::busy);
  }

  void retire_overdue(Time at) {
    const auto is_overdue = [&](const Open& open) {
      if (!open.has_reply()) return true;
      const Time limit =
          patience + (open.is_prompted() ? open.delay : protocol_.traits().longest_busy);
      if (capture_.timing() == Capture::Timing::none) return now() - open.answer.told > 10 * limit;
      return !held_ && at - std::max(open.request_end, released_) > limit;
    };
    for (; !open_.empty() && is_overdue(open_.front()); open_.pop_front()) retire(open_.front());
    if (open_.empty()) judge_.flush_breaches(cable_.idle() ? never : now() - patience);
  }

  /// Whether the host has given up waiting for this reply, and has asked something else.
  bool is_given_up(const Open& open, const Message& message, std::int64_t last_turn) const {
    if (open.turn == last_turn) return false;
    const Time spread = open.answer.timing ? open.answer.timing->spread : Time{};
    return !on_wires() || message.at - std::max(open.request_end, released_) >
                              open.delay + spread + line_.uncertainty(open.delay);
  }

  /// Returns the answer that stands for the message, as far as the model has answered yet.
  std::deque<Open>::iterator counterpart(const Message& message, bool model_is_done) {
    const auto completion = std::ranges::find_if(
        open_, [](const Open& open) { return !open.is_prompted() && open.has_reply(); });
    if (protocol_.is_completion(message.bytes)) return completion;
    const Time latest_end = on_wires() ? message.at + line_.frame_time({}) : never;
    const auto could_be = [&](const Open& open) {
      return open.is_prompted() && open.has_reply() && open.request_end <= latest_end;
    };
    std::int64_t last_turn = 0;
    for (const Open& open : open_) last_turn = could_be(open) ? open.turn : last_turn;
    for (const HostByte& one : line_.played)
      last_turn = !model_is_done && one.end <= latest_end ? one.turn : last_turn;
    const auto found = std::ranges::find_if(open_, [&](const Open& open) {
      return could_be(open) && !is_given_up(open, message, last_turn);
    });
    return found != open_.end() || !model_is_done ? found : completion;
  }

  void end_message() {
    if (message_.bytes.empty()) return;
    flush();
    const Message message = std::exchange(message_, {{}, {}, message_.end});
    model_.run_to(message.end);
    model_.wait(
        [&] {
          collect();
          return counterpart(message, false) != open_.end() || cable_.idle();
        },
        patience + protocol_.traits().longest_busy);
    collect();
    const auto found = counterpart(message, true);
    if (found == open_.end()) {
      model_.keep_pace(message.end);
      return take_extra(message);
    }
    const Open open = std::move(*found);
    std::deque<Open> later(std::make_move_iterator(open_.begin()), std::make_move_iterator(found));
    open_.erase(open_.begin(), found + 1);
    std::erase_if(later, [&](const Open& earlier) {
      const bool is_passed = !earlier.has_reply() || (earlier.is_prompted() && open.is_prompted());
      if (is_passed) retire(earlier);
      return is_passed;
    });
    open_.insert(open_.begin(), later.begin(), later.end());
    // The host may speak as soon as the reply has ended, which must not be too soon for the model.
    model_.wait(open.answer.began() +
                std::ssize(open.answer.exchange.reply) * line_.frame_time({}) - now());
    model_.keep_pace(message.end);
    compare(open, message);
    for (; !open_.empty() && !open_.front().has_reply(); open_.pop_front()) {
      if (open_.front().answer.completion) work_.reset();
      judge_.pass(open_.front().answer, message.at);
    }
  }

  void compare(const Open& open, const Message& message) {
    const Answer& answer = open.answer;
    std::optional<Delay> delay;
    if (open.is_prompted() && answer.timing) {
      delay = {message.at - open.request_end, open.delay, {}, *answer.timing};
    } else if (!open.is_prompted() && work_) {
      delay = {message.at - work_->theirs,
               answer.began() - work_->ours,
               {},
               work_->timing,
               work_->excuse};
    }
    if (delay) delay->uncertainty = line_.uncertainty(delay->ours);
    if (!on_wires() || (delay && released_ > message.at - delay->theirs)) delay.reset();

    std::optional<Work> work;
    if (answer.completion) {
      const bool is_known =
          std::ranges::all_of(answer.completion->registers,
                              [&](const std::string& name) { return judge_.ledger().knows(name); });
      work = {message.at, answer.began(), *answer.completion,
              answer.completion->follows_light ? Excuse::light
              : is_known                       ? Excuse::none
                                               : Excuse::earlier_state};
    }
    const bool agree =
        judge_.compare(answer, message.bytes, message.at, std::move(delay), message.flaw);
    if (work || !agree || protocol_.is_completion(message.bytes))
      work_ = agree ? work : std::nullopt;
    out_of_step_ = out_of_step_ || !agree;
    if (protocol_.is_completion(message.bytes) && open_.empty() && !cable_.device_busy() &&
        !out_of_step_)
      judge_.end_busy();
    if (work && agree) out_of_step_ = false;
  }

  void take_extra(const Message& message) {
    judge_.flush_breaches();
    const std::optional<Exchange> completion =
        protocol_.is_completion(message.bytes) ? protocol_.decode({}, message.bytes) : std::nullopt;
    // It may end a write from before the capture, or one that the model has not taken.
    const bool is_excused = completion && (out_of_step_ || judge_.may_be_busy(message.at));
    judge_.add(completion.value_or(Exchange{"bytes that answer no request", {}, message.bytes}),
               message.at,
               Difference{"the reply", "is " + to_hex(message.bytes) + "; the model sends nothing",
                          is_excused ? Excuse::earlier_state : Excuse::none});
    if (is_excused) judge_.end_busy();
  }

  Capture& capture_;
  PlayedModel& model_;
  Judge& judge_;
  const Protocol& protocol_;
  HostSerial& cable_;
  HostLine line_;
  Message message_;
  std::deque<Open> open_;
  std::optional<Work> work_;
  bool out_of_step_ = false;  // One of the two has taken a request that the other has refused.
  bool held_ = false;
  Time released_ = -1s;
};

}  // namespace

std::unique_ptr<BusReplay> serial_replay(BusReplay::Parts parts, UartWord word) {
  return std::make_unique<SerialReplay>(parts, word);
}

}  // namespace camsim::traffic
