#include <algorithm>

#include "sim/traffic/host_line.hpp"

namespace camsim::traffic {
namespace {

class DuplexReplay final : public BusReplay {
 public:
  DuplexReplay(Parts parts, UartWord word)
      : capture_(parts.capture),
        model_(parts.model),
        judge_(parts.judge),
        protocol_(parts.model.protocol()),
        line_(parts, word),
        listener_(*parts.model.board().serial(), [this](Byte byte) { take_our_echo(byte); }) {}

  void take(const Event& event) override {
    const auto& byte = std::get<SerialByte>(event.what);
    if (byte.from == Side::device) return take_echo({byte, event.at});
    if (line_.breaks_off(event)) flush();
    line_.gather(event);
    // Two probes may see one moment in either order.
    if (stray_ && on_wires() && event.at - stray_->at < frame() / 2)
      line_.gathered.back().echo = std::exchange(stray_, std::nullopt);
    log_stray();
  }

  void flush() override {
    if (line_.gathered.empty()) return;
    const HostByte first = line_.gathered.front();
    line_.approach();
    settle();
    if (packet_.empty() || first.at - packet_.back().end >= model_.field()) begin_packet(first);
    packet_.insert(packet_.end(), line_.gathered.begin(), line_.gathered.end());
    skipping_ ? line_.gathered.clear() : line_.play();
    const bool is_whole = protocol_.is_request(values_of(packet_));
    if (is_whole && !skipping_ && !is_turned_away(packet_.front())) awaited_since_ = now();
    if (is_whole || packet_.size() > longest_packet) end_packet();
  }

  void finish() override {
    flush();
    end_packet();
    model_.run_to(capture_.end());
    const Time model_end = line_.idle_from();
    // The last packet is decoded only as it takes effect.
    model_.wait(model_end + model_.field() - now());
    ending_ = true;
    settle();
    judge_.flush_breaches(model_end);
    if (capture_.end() - stray_.value_or(HostByte::Echo{}).at > 2 * frame()) log_stray();
  }

 private:
  static constexpr std::size_t longest_packet = 256;

  bool on_wires() const { return capture_.timing() == Capture::Timing::wires; }
  Time frame() const { return line_.frame_time({}); }

  void take_echo(HostByte::Echo echo) {
    line_.hear_camera();
    const auto is_owed = [&](const HostByte& one) {
      if (one.echo) return false;
      return on_wires() ? echo.at - one.at < frame() * 3 / 2 : echo.at - one.end < 1s;
    };
    for (std::deque<HostByte>* bytes : {&line_.played, &line_.gathered}) {
      // Without times, what is still owed from before the last turn will never come.
      if (bytes == &line_.played && capture_.timing() == Capture::Timing::none) continue;
      if (const auto found = std::ranges::find_if(*bytes, is_owed); found != bytes->end()) {
        found->echo = echo;
        return;
      }
    }
    log_stray();
    stray_ = echo;
  }

  void take_our_echo(Byte byte) {
    const Time began = now() - frame() * 19 / 20;  // It is heard in the middle of its stop bit.
    const auto found = std::ranges::find_if(line_.played, [&](const HostByte& one) {
      return !one.our_echo && began - one.played_at < frame() * 3 / 2;
    });
    if (found != line_.played.end()) found->our_echo = {{Side::device, byte}, began};
  }

  void log_stray() {
    const std::optional<HostByte::Echo> stray = std::exchange(stray_, std::nullopt);
    if (!stray) return;
    const Bytes bytes{stray->byte.value};
    judge_.add({"a byte that answers none of the host's", {}, bytes}, stray->at,
               Difference{"the reply", "is " + to_hex(bytes) + "; the model sends nothing"});
  }

  template <typename Range>
  static Bytes echoes_of(const Range& bytes) {
    Bytes echoes;
    for (const HostByte& one : bytes) {
      if (one.echo) echoes.push_back(one.echo->byte.value);
    }
    return echoes;
  }

  bool is_turned_away(const HostByte& first) const {
    if (!first.echo) return false;
    const auto theirs = protocol_.decode({.request = {first.byte.value}}, {first.echo->byte.value});
    return theirs && protocol_.refusal_in(*theirs) == Protocol::Refusal::busy;
  }

  /// Whether a packet meets a full buffer depends on where the field begins, which the model may
  /// not know. So it follows the camera: it is waited for, or spared what the camera ignored.
  void begin_packet(const HostByte& first) {
    end_packet();
    const bool is_full = awaited_since_ && now() - *awaited_since_ < 3 * model_.field();
    if (is_turned_away(first)) {
      skipping_ = !is_full && (judge_.may_be_busy(first.at) || judge_.may_be_starting(first.at));
    } else if (is_full && first.echo) {
      model_.wait([this] { return !model_.answers.empty(); }, 2 * model_.field());
      model_.keep_pace(first.at - frame() / 10);
      settle();
    }
  }

  void end_packet() {
    if (std::exchange(skipping_, false)) {
      const Exchange bare{"a packet", values_of(packet_), echoes_of(packet_)};
      judge_.add(
          protocol_.decode(bare, bare.reply).value_or(bare), packet_.back().end,
          Difference{"the reply", "turns the packet away; the model would take it", Excuse::busy});
    }
    packet_.clear();
  }

  /// Returns the first run of played bytes with this request and this reply of the model's.
  std::deque<HostByte>::iterator place_of(const Exchange& exchange) {
    std::deque<HostByte>& played = line_.played;
    const Bytes& request = exchange.request;
    for (auto start = played.begin(); played.end() - start >= std::ssize(request); ++start) {
      std::size_t n = 0;
      for (auto one = start; n < request.size() && one->byte.value == request[n]; ++one, ++n) {
        if (one->our_echo && n < exchange.reply.size() &&
            one->our_echo->byte.value != exchange.reply[n])
          break;
      }
      if (n == request.size()) return start;
    }
    return played.end();
  }

  void settle() {
    for (; !model_.answers.empty(); model_.answers.pop_front()) {
      Answer answer = std::move(model_.answers.front());
      if (!answer.exchange.refused) awaited_since_.reset();
      const auto start = place_of(answer.exchange);
      if (start == line_.played.end() || answer.exchange.request.empty()) {
        judge_.pass(answer, model_.capture_time(answer.told),
                    "these are not the bytes on the wire");
        continue;
      }
      const auto end = start + std::ssize(answer.exchange.request);
      const std::vector<HostByte> bytes(start, end);
      line_.played.erase(start, end);
      compare(answer, bytes);
    }
    if (!awaited_since_ && !ending_) judge_.flush_breaches();
  }

  void compare(Answer& answer, const std::vector<HostByte>& bytes) {
    const HostByte& first = bytes.front();
    const Time end = bytes.back().end;
    const Bytes reply = echoes_of(bytes);
    if (ending_ && reply.size() < bytes.size() && capture_.end() - end < 2 * frame())
      return judge_.pass(answer, end, "the capture ends before the reply does");
    if (reply.empty()) return judge_.miss(answer, end);
    std::optional<Delay> delay;
    if (on_wires() && answer.timing && first.echo && first.our_echo) {
      delay = {first.echo->at - first.at, first.our_echo->at - first.played_at,
               line_.uncertainty({}), *answer.timing};
    }
    for (Answer::Value& value : answer.values) {
      value.came_far_from_sync = value.bits.address < std::ssize(bytes) &&
                                 model_.is_far_from_sync(bytes[value.bits.address].at, 3ms);
    }
    std::optional<Difference> flaw;
    for (const HostByte& one : bytes)
      flaw = one.echo && !flaw ? line_.flaw_of(one.echo->byte) : flaw;
    judge_.compare(answer, reply, end, std::move(delay), std::move(flaw));
  }

  Capture& capture_;
  PlayedModel& model_;
  Judge& judge_;
  const Protocol& protocol_;
  HostLine line_;
  HostSerial::Listener listener_;
  std::vector<HostByte> packet_;
  bool skipping_ = false;
  bool ending_ = false;
  std::optional<Time> awaited_since_;  // A packet that the model has taken, and not yet announced.
  std::optional<HostByte::Echo> stray_;
};

}  // namespace

std::unique_ptr<BusReplay> duplex_replay(BusReplay::Parts parts, UartWord word) {
  return std::make_unique<DuplexReplay>(parts, word);
}

}  // namespace camsim::traffic
