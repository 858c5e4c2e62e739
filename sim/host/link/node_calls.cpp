// The board's end of a remote link. A link has two connections: one for its requests, in order, and
// one that joins, and then waits for news or advances the board.
#include <map>

#include "sim/base/error.hpp"
#include "sim/host/link/link_json.hpp"
#include "sim/host/live/server.hpp"

namespace camsim {
namespace {

using nlohmann::json;

class NodeCalls : public Service {
 public:
  explicit NodeCalls(Server& server) : server_(server) {
    server.control().add("node.join", [this](const json&, const Answer& reply) { join(reply); });
    add("node.news", [](Guest& guest, const json&, const Answer& reply) { guest.waiting = reply; });
    add("node.advance", std::bind_front(&NodeCalls::advance, this));
    add("node.spi", std::bind_front(&NodeCalls::spi, this));
    add("node.uart", [](Guest& guest, const json& request, const Answer& reply) {
      guest.link->uart(request.at("request").get<UartRequest>(), giving<UartState>(reply));
    });
    add("node.video", [](Guest& guest, const json& request, const Answer& reply) {
      const auto interest = request.at("interest").get<VideoInterest>();
      if (interest != VideoInterest::frames) guest.frame.discard();
      guest.link->video(interest, giving<std::int64_t>(reply));
    });
    add("node.watch", [](Guest& guest, const json& request, const Answer& reply) {
      std::optional<std::chrono::microseconds> debounce;
      if (request.contains("debounce")) debounce.emplace(request["debounce"].get<std::uint32_t>());
      guest.link->watch(request.at("pin"), debounce, giving<WatchedPin>(reply));
    });
  }

  void update() override {
    for (auto& [number, guest] : guests_) {
      if (guest.waiting && guest.has_news()) std::exchange(guest.waiting, {})(guest.take_news());
    }
    // Not at every turn, because asking costs a system call.
    const auto time = std::chrono::steady_clock::now();
    if (guests_.empty() || time < next_roll_call_) return;
    next_roll_call_ = time + 5ms;
    std::erase_if(guests_, [this](const auto& entry) {
      const bool gone = &entry.second != stepping_ && entry.second.has_gone();
      if (gone && entry.second.leads) server_.leave_lockstep();
      return gone;
    });
  }

 private:
  using Answer = ControlServer::Reply;

  struct Guest {
    std::shared_ptr<BoardLink> link;
    std::function<bool()> has_gone;
    std::vector<PinEdge> edges;
    std::optional<UartState> uart;
    std::optional<GrabberState> grabber;
    SharedFrame frame;
    Answer waiting;
    bool leads = false;

    bool has_news() const { return !edges.empty() || uart || grabber || frame.is_waiting(); }
    json take_news() {
      json news{{"edges", std::exchange(edges, {})}};
      if (uart) news["uart"] = *std::exchange(uart, {});
      if (grabber) news["grabber"] = *std::exchange(grabber, {});
      if (frame.is_waiting()) news["frame"] = frame.hand_over();
      return news;
    }
  };

  template <typename Result>
  static BoardLink::Gives<Result> giving(const Answer& reply) {
    return [reply](int error, const Result& result) {
      reply({{"errno", error}, {"result", result}});
    };
  }

  void add(const char* name, const std::function<void(Guest&, const json&, const Answer&)>& call) {
    server_.control().add(name, [this, call](const json& request, const Answer& reply) {
      const auto found = guests_.find(request.at("guest").get<int>());
      if (found == guests_.end()) fail("no such guest has joined");
      call(found->second, request, reply);
    });
  }

  void join(const Answer& reply) {
    constexpr std::size_t most_edges = 1 << 16;  // For a guest that has stopped asking.
    if (guests_.size() >= ControlServer::most_clients) fail("too many guests have joined");
    Guest& guest = guests_[++last_guest_];
    guest.link = local_link(server_);
    guest.has_gone = server_.control().caller_has_gone();
    guest.link->on_uart = [&guest](const UartState& state) { guest.uart = state; };
    guest.link->on_grabber = [&guest](const GrabberState& state) { guest.grabber = state; };
    guest.link->on_frame = std::bind_front(&SharedFrame::put, &guest.frame);
    guest.link->on_edge = [&guest](const PinEdge& edge) {
      if (guest.edges.size() < most_edges) guest.edges.push_back(edge);
    };
    reply({{"guest", last_guest_}, {"facts", guest.link->facts()}});
  }

  void spi(Guest& guest, const json& request, const Answer& reply) {
    const auto parts = request.at("parts").get<std::vector<SpiPart>>();
    const auto is_sound = [](const SpiPart& part) {
      return part.hertz >= 1000 && part.hertz <= 50'000'000 && part.pause_microseconds >= 0;
    };
    if (!guest.link->facts().has_spi || parts.empty() || !std::ranges::all_of(parts, is_sound))
      fail("this board cannot send those parts");
    guest.link->spi(parts, [answer = giving<Bytes>(reply), end = server_.open_errand()](
                               int error, const Bytes& bytes) { end(), answer(error, bytes); });
  }

  /// The step itself is taken outside any handler, because it must run the handlers first.
  void advance(Guest& guest, const json& request, const Answer& reply) {
    const Time time(request.at("until").get<std::int64_t>());
    const auto manner = request.at("manner").get<Stepping>();
    if (time > std::max<Time>(now(), 1s) + 1s) fail("a step is limited to a second");
    if (stepping_ != nullptr || (server_.in_lockstep() && !guest.leads))
      fail("somebody else is moving this board's time");
    if (!std::exchange(guest.leads, true)) server_.enter_lockstep([this] { turn(); });
    stepping_ = &guest;
    step_ = [=, this, &guest] {
      // What the leader's program sent before it began to wait comes before time moves.
      const bool served = server_.loop().wait(0s) || server_.control().answers() != answers_seen_ ||
                          guest.has_news();
      const BoardStep step =
          server_.advance(served && manner == Stepping::attentive ? now() : time, manner);
      json result = guest.take_news();
      result.update({{"now", step.now.count()},
                     {"took_input", served || step.took_input},
                     {"busy", step.busy},
                     {"expectant", step.expectant}});
      reply(result);
      answers_seen_ = server_.control().answers();
    };
  }

  void turn() {
    if (stepping_ == nullptr) server_.loop().wait(100ms);
    if (stepping_ == nullptr) return;
    step_();
    stepping_ = nullptr;
  }

  Server& server_;
  std::map<int, Guest> guests_;
  int last_guest_ = 0;
  std::chrono::steady_clock::time_point next_roll_call_;
  Guest* stepping_ = nullptr;
  std::function<void()> step_;
  std::uint64_t answers_seen_ = 0;
};

}  // namespace

void add_node_calls(Server& server) {
  local_link(server);  // So that news is gathered before it is passed on, in each turn.
  server.add<NodeCalls>(server);
}

}  // namespace camsim
