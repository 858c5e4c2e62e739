#include "sim/host/control/control_server.hpp"

#include <poll.h>
#include <sys/socket.h>

#include <memory>
#include <nlohmann/json.hpp>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace camsim {

using nlohmann::json;

struct ControlServer::Client {
  Descriptor socket;
  std::unique_ptr<EventLoop::Watch> readable;
  std::unique_ptr<EventLoop::Watch> writable;
  std::string input;
  std::string output;
  bool awaiting_reply = false;
  bool input_ended = false;

  bool ready() const { return !awaiting_reply && output.empty(); }
  bool has_request() const { return input.find('\n') != std::string::npos; }

  void receive() {
    char bytes[1 << 14];
    const ssize_t count = recv(socket.get(), bytes, sizeof bytes, 0);
    if (count > 0) input.append(bytes, count);
    if (count == 0 || (count < 0 && errno != EAGAIN)) {
      input_ended = true;
      input += '\n';
    }
  }

  void answer(json result) {
    if (!result.contains("ok")) result["ok"] = true;
    output += result.dump(-1, ' ', false, json::error_handler_t::replace) + '\n';
    awaiting_reply = false;
    transmit();
  }

  void transmit() {
    const ssize_t count = send(socket.get(), output.data(), output.size(), MSG_NOSIGNAL);
    output.erase(0, count >= 0 ? count : errno == EAGAIN ? 0 : output.size());
    writable->enable(!output.empty());
  }
};

ControlServer::ControlServer(EventLoop& loop, const Path& path, int board)
    : loop_(loop),
      socket_(path, board),
      watch_(loop, socket_.fd(), EventLoop::Condition::readable, [this] { accept_client(); }) {}

ControlServer::~ControlServer() = default;

void ControlServer::accept_client() {
  Descriptor link(accept4(socket_.fd(), nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK));
  if (!link || clients_.size() >= most_clients) return;
  const auto& client = clients_.emplace_back(std::make_shared<Client>());
  client->socket = std::move(link);
  using enum EventLoop::Condition;
  client->readable = std::make_unique<EventLoop::Watch>(
      loop_, client->socket.get(), readable, [this, &client] { client->receive(), serve(client); });
  client->writable = std::make_unique<EventLoop::Watch>(loop_, client->socket.get(), writable,
                                                        [&client] { client->transmit(); });
}

std::function<bool()> ControlServer::caller_has_gone() const {
  return [weak = caller_] {
    const auto client = weak.lock();
    pollfd link{client ? client->socket.get() : -1, 0, 0};
    return !client || (poll(&link, 1, 0) > 0 && (link.revents & POLLHUP) != 0);
  };
}

void ControlServer::update() {
  for (const auto& client : clients_) serve(client);
  clients_.remove_if([](const auto& client) { return client->input_ended && client->ready(); });
}

void ControlServer::serve(const std::shared_ptr<Client>& client) {
  while (client->ready() && client->has_request()) {
    const std::string line = client->input.substr(0, client->input.find('\n'));
    client->input.erase(0, line.size() + 1);
    if (trim(line).empty()) continue;
    client->awaiting_reply = true;
    caller_ = client;
    dispatch(line, [weak = caller_](json result) {
      if (const auto alive = weak.lock()) alive->answer(std::move(result));
    });
  }
  if (client->input.size() > longest_request && !client->has_request()) {
    client->input.clear();
    client->input_ended = true;
    client->answer({{"ok", false},
                    {"error", fmt::format("a request is limited to {} bytes", longest_request)}});
  }
  client->readable->enable(client->ready() && !client->input_ended);
}

void ControlServer::dispatch(std::string_view line, const Reply& reply) {
  try {
    const json request = json::parse(line, [](int depth, json::parse_event_t, json&) {
      if (depth > deepest_request) fail("a request is limited to {} levels", deepest_request);
      return true;
    });
    if (request.value("version", json(control_protocol_version)) != control_protocol_version) {
      fail("this camsim speaks version {} of the protocol", control_protocol_version);
    }
    std::vector<std::string> names;
    for (const auto& [name, call] : calls_) names.push_back(name);
    calls_.at(names[choose("call", request.at("call").get<std::string>(), names)])(request, reply);
  } catch (const InputError& error) {
    reply({{"ok", false}, {"error", error.what()}});
  } catch (const json::exception& error) {
    const std::string_view cause = error.what();
    reply({{"ok", false},
           {"error", fmt::format("bad request:{}", cause.substr(cause.find(']') + 1, 200))}});
  }
}

}  // namespace camsim
