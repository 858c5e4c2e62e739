// The board's end of a remote link. A link has two connections: one for its requests, in order, and
// one that joins, and then waits for news.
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
    add("node.news",
        [](Client& client, const json&, const Answer& reply) { client.waiting = reply; });
    add("node.spi", spi);
    add("node.uart", [](Client& client, const json& request, const Answer& reply) {
      client.link->uart(request.at("request").get<UartRequest>(), giving<UartState>(reply));
    });
    add("node.video", [](Client& client, const json& request, const Answer& reply) {
      const auto interest = request.at("interest").get<VideoInterest>();
      if (interest != VideoInterest::frames) client.frame.discard();
      client.link->video(interest, giving<std::int64_t>(reply));
    });
    add("node.watch", [](Client& client, const json& request, const Answer& reply) {
      std::optional<std::chrono::microseconds> debounce;
      if (request.contains("debounce")) debounce.emplace(request["debounce"].get<std::uint32_t>());
      client.link->watch(request.at("pin"), debounce, giving<WatchedPin>(reply));
    });
  }

  void update() override {
    for (auto& [number, client] : clients_) {
      if (client.waiting && client.has_news())
        std::exchange(client.waiting, {})(client.take_news());
    }
    // Not at every turn, because asking costs a system call.
    const auto time = std::chrono::steady_clock::now();
    if (clients_.empty() || time < next_hang_up_check_) return;
    next_hang_up_check_ = time + 5ms;
    std::erase_if(clients_, [](const auto& entry) { return entry.second.has_gone(); });
  }

 private:
  using Answer = ControlServer::Reply;

  struct Client {
    std::shared_ptr<BoardLink> link;
    std::function<bool()> has_gone;
    std::vector<PinEdge> edges;
    std::optional<UartState> uart;
    std::optional<GrabberState> grabber;
    SharedFrame frame;
    Answer waiting;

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

  void add(const char* name, const std::function<void(Client&, const json&, const Answer&)>& call) {
    server_.control().add(name, [this, call](const json& request, const Answer& reply) {
      const auto found = clients_.find(request.at("client").get<int>());
      if (found == clients_.end()) fail("no such client has joined");
      call(found->second, request, reply);
    });
  }

  void join(const Answer& reply) {
    constexpr std::size_t most_edges = 1 << 16;  // For a client that has stopped asking.
    if (clients_.size() >= ControlServer::most_clients) fail("too many clients have joined");
    Client& client = clients_[++last_client_];
    client.link = local_link(server_, WhilePaused::transfers_run);
    client.has_gone = server_.control().caller_has_gone();
    client.link->on_uart = [&client](const UartState& state) { client.uart = state; };
    client.link->on_grabber = [&client](const GrabberState& state) { client.grabber = state; };
    client.link->on_frame = std::bind_front(&SharedFrame::put, &client.frame);
    client.link->on_edge = [&client](const PinEdge& edge) {
      if (client.edges.size() < most_edges) client.edges.push_back(edge);
    };
    reply({{"client", last_client_}, {"facts", client.link->facts()}});
  }

  static void spi(Client& client, const json& request, const Answer& reply) {
    const auto parts = request.at("parts").get<std::vector<SpiPart>>();
    const auto is_sound = [](const SpiPart& part) {
      return part.hertz >= 1000 && part.hertz <= 50'000'000 && part.pause_microseconds >= 0;
    };
    if (!client.link->facts().has_spi || parts.empty() || !std::ranges::all_of(parts, is_sound))
      fail("this board cannot send those parts");
    client.link->spi(parts, giving<Bytes>(reply));
  }

  Server& server_;
  std::map<int, Client> clients_;
  int last_client_ = 0;
  std::chrono::steady_clock::time_point next_hang_up_check_;
};

}  // namespace

void add_node_calls(Server& server) {
  local_link(server);  // So that news is gathered before it is passed on, in each turn.
  server.add<NodeCalls>(server);
}

}  // namespace camsim
