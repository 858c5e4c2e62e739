#include <algorithm>
#include <bitset>

#include "models/common/i2c_watch.hpp"
#include "models/common/shared_rules.hpp"
#include "sim/base/log.hpp"
#include "sim/traffic/bus_replay.hpp"

namespace camsim::traffic {
namespace {

using I2cMessages = std::span<const I2cTraffic::Message>;

I2cStatus status_of(I2cMessages messages) {
  const I2cTraffic::Message& last = messages.back();
  return !last.answered ? I2cStatus::address_nack
         : last.refused ? I2cStatus::data_nack
                        : I2cStatus::ok;
}

std::string in_words(I2cStatus status) {
  return status == I2cStatus::ok             ? "acknowledged"
         : status == I2cStatus::address_nack ? "not acknowledged"
         : status == I2cStatus::data_nack    ? "acknowledged, but not all of its data"
                                             : std::string(to_string(status));
}

template <typename Messages>
Exchange bare_exchange(const Messages& messages, std::string remark = {}) {
  Exchange exchange{fmt::format("address {:02X}h", messages.front().address)};
  for (const auto& message : messages) {
    Bytes& bytes = message.read ? exchange.reply : exchange.request;
    bytes.insert(bytes.end(), message.data.begin(), message.data.end());
  }
  exchange.remark = std::move(remark);
  return exchange;
}

/// The model gets whole transfers from its own adapter, so that it cannot fall out of step within
/// one. The captured edges go to a watch of their own, which allows for their sampling.
class I2cReplay final : public BusReplay {
 public:
  I2cReplay(Parts parts, std::deque<I2cEdge>& edges)
      : capture_(parts.capture),
        model_(parts.model),
        judge_(parts.judge),
        adapter_(*parts.model.board().i2c()),
        edges_(edges),
        watch_(*parts.model.simulation().i2c_watch()) {
    watch_.set_resolution(capture_.resolution());
    model_.intercept = [this](const Report& report) { return intercept(report); };
  }
  I2cReplay(const I2cReplay&) = delete;
  ~I2cReplay() override { model_.intercept = nullptr; }

  void take(const Event& event) override {
    const auto& traffic = std::get<I2cTraffic>(event.what);
    follow_edges(event.at - Time(1));
    has_edges_ = has_edges_ || !edges_.empty();
    if (traffic.hertz) set_rate(*traffic.hertz);
    capture_.timing() == Capture::Timing::none
        ? model_.wait(std::max(Time(1ms), judge_.last_busy_time()))
        : model_.run_to(event.at - adapter_.master.period() / 2);
    judge_.flush_breaches();
    const I2cMessages all = traffic.messages;
    for (std::size_t first = 0, last = 0; last < all.size(); ++last) {
      const I2cMessages part = all.subspan(first, last + 1 - first);
      if (last + 1 < all.size() && all[last + 1].address == all[last].address &&
          status_of(part) == I2cStatus::ok)
        continue;
      take_part(part, event);
      first = last + 1;
    }
    judge_.flush_breaches();
    follow_edges(event.end);
  }

  void finish() override {
    follow_edges(never);
    // A rule about the picture's window is judged as the next frame begins.
    model_.run_to(capture_.end());
    judge_.flush_breaches();
    edge_time_ = capture_.end();
    watch_.review_calls();
  }

 private:
  void follow_edges(Time until) {
    for (; !edges_.empty() && edges_.front().at <= until; edges_.pop_front()) {
      const auto [at, scl, sda] = edges_.front();
      edge_time_ = at;
      watch_.set_bench_time(at);
      watch_.follow(scl, sda);
    }
    edge_time_.reset();
  }

  bool intercept(const Report& report) {
    if (!edge_time_) {
      return has_edges_ && report.broken != nullptr &&
             std::ranges::count(i2c_rules, report.broken->name, &Rule::name) != 0;
    }
    if (report.broken != nullptr) judge_.add(Misuse{*report.broken, {}, report.text}, *edge_time_);
    if (report.broken == nullptr && notes_++ < most_notes) log_info(report.text);
    return true;
  }

  void set_rate(int hertz) {
    const int allowed = std::clamp(hertz, 1000, 400'000);
    is_too_fast_ = hertz > allowed;
    // Each transfer is measured a little differently, which a scenario need not repeat.
    if (std::abs(allowed - adapter_.hertz) > allowed / 20) model_.set("i2c_hertz", allowed);
    adapter_.master.set_rate(is_too_fast_ ? std::min(hertz, 10 * allowed) : adapter_.hertz);
  }

  /// For messages with one address, of which only the last may be refused.
  void take_part(I2cMessages messages, const Event& event) {
    const int address = messages.front().address;
    const I2cStatus status = status_of(messages);
    const bool is_memory = adapter_.memories.contains(address);
    const auto pass_over = [&](const std::string& why) {
      const std::string refusal = status == I2cStatus::ok ? "" : in_words(status) + "; ";
      judge_.add(bare_exchange(messages, refusal + why), event.at);
    };
    const std::optional<bool> is_ours = watch_.somebody_lives_at(address);
    if (!is_ours.value_or(true)) return pass_over("not one of the board's");
    if (is_memory && !model_.board().ready()) return pass_over("the board is starting");
    if (is_memory && status == I2cStatus::address_nack && judge_.may_be_busy(event.at))
      return pass_over("it is busy");
    if (status == I2cStatus::address_nack && model_.board().ready() &&
        judge_.may_be_starting(event.at))
      return pass_over("the camera may be starting");
    if (messages.front().read && status == I2cStatus::ok && !has_pointer_[address])
      return pass_over("the capture does not show from which register");

    I2cTransfer ours = play(messages);
    if (is_memory && ours.status == I2cStatus::address_nack && status != ours.status) {
      model_.wait(model_.protocol().traits().longest_busy);
      model_.keep_pace(event.at);
      ours = play(messages);
    }
    model_.keep_pace(event.end + adapter_.master.period());
    if (ours.status == I2cStatus::address_nack && !is_ours)
      return pass_over("not one of the board's");
    if (std::ranges::any_of(messages, [](auto& one) { return !one.read && !one.data.empty(); }))
      has_pointer_[address] = true;
    ours.status == status ? compare(messages, ours, event) : differ(messages, ours.status, event);
  }

  I2cTransfer play(I2cMessages messages) {
    I2cTransfer transfer;
    for (const I2cTraffic::Message& message : messages) {
      const std::size_t size = !message.answered ? 0
                               : message.refused ? *message.refused + 1
                                                 : message.data.size();
      transfer.messages.push_back({message.address, message.read, message.data});
      transfer.messages.back().data.resize(std::min(size, message.data.size()));
    }
    // A recorder hears only what goes through the adapter.
    I2cDevice* device = model_.protocol().i2c_device(messages.front().address);
    if (device != nullptr && !adapter_.on_submit && !is_too_fast_) {
      transfer.status = play_bytes(transfer.messages, *device);
      return transfer;
    }
    std::optional<I2cTransfer> result;
    adapter_.submit(transfer, [&](const I2cTransfer& done) {
      result = done;
      model_.simulation().interrupt();
    });
    model_.wait([&] { return result.has_value(); }, 24h);
    return result.value_or(transfer);
  }

  I2cStatus play_bytes(std::vector<I2cMessage>& messages, I2cDevice& device) {
    const Time byte_time = 9 * adapter_.master.period();
    Time length{};
    I2cStatus status = I2cStatus::ok;
    for (I2cMessage& message : messages) {
      length += byte_time;
      if (!device.select(message.address, message.read)) return I2cStatus::address_nack;
      for (Byte& byte : message.data) {
        length += byte_time;
        if (message.read) byte = device.read(), device.sent();
        if (!message.read && !device.write(byte)) status = I2cStatus::data_nack;
      }
    }
    if (!messages.back().read) device.stop();
    if (capture_.timing() != Capture::Timing::wires) model_.wait(length);
    return status;
  }

  void compare(I2cMessages messages, const I2cTransfer& ours, const Event& event) {
    const Exchange theirs = bare_exchange(messages, in_words(ours.status));
    const auto has_reply = [](const Answer& answer) { return !answer.exchange.reply.empty(); };
    // A board need not say what it makes of a transfer.
    if (ours.status == I2cStatus::ok && !theirs.reply.empty() &&
        std::ranges::none_of(model_.answers, has_reply))
      model_.expect(bare_exchange(ours.messages));
    ByteView rest = theirs.reply;
    for (const Answer& answer : std::exchange(model_.answers, {})) {
      const Time at = event.at;
      const std::size_t size = answer.exchange.reply.size();
      if (size == 0 || size > rest.size()) {
        judge_.pass(answer, at, "the host does not read it");
        continue;
      }
      judge_.compare(answer, {rest.begin(), rest.begin() + static_cast<int>(size)}, at);
      rest = rest.subspan(size);
    }
    if (ours.status != I2cStatus::ok) judge_.add(theirs, event.end);
  }

  void differ(I2cMessages messages, I2cStatus ours, const Event& event) {
    const std::string theirs = in_words(status_of(messages));
    for (const Answer& answer : std::exchange(model_.answers, {}))
      judge_.pass(answer, event.at, "the camera gives no reply");
    judge_.add(bare_exchange(messages, theirs), event.end,
               Difference{"the transfer",
                          fmt::format("is {}; by the model it is {}", theirs, in_words(ours))});
  }

  static constexpr int most_notes = 10;

  Capture& capture_;
  PlayedModel& model_;
  Judge& judge_;
  HostI2c& adapter_;
  std::deque<I2cEdge>& edges_;
  I2cWatch watch_;
  bool has_edges_ = false;
  bool is_too_fast_ = false;
  std::optional<Time> edge_time_;  // While the watch has an edge in hand.
  int notes_ = 0;
  std::bitset<128> has_pointer_;
};

}  // namespace

std::unique_ptr<BusReplay> i2c_replay(BusReplay::Parts parts, std::deque<I2cEdge>& edges) {
  return std::make_unique<I2cReplay>(parts, edges);
}

}  // namespace camsim::traffic
