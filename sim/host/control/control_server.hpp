// The control socket: one JSON object on a line in, one out.
// docs/reference/control.md has the protocol.
#pragma once

#include <functional>
#include <list>
#include <map>
#include <memory>
#include <nlohmann/json_fwd.hpp>

#include "sim/host/control/unix_socket.hpp"
#include "sim/host/os/event_loop.hpp"

namespace camsim {

inline constexpr int control_protocol_version = 1;

class ControlServer {
 public:
  static constexpr std::size_t longest_request = 1 << 20;
  static constexpr int deepest_request = 16;
  static constexpr std::size_t most_clients = 256;

  /// Answers a request. It may be kept and called later; the client's next request waits for it.
  using Reply = std::function<void(nlohmann::json result)>;
  /// Carries out one kind of request. An InputError that it throws becomes the client's error.
  using Call = std::function<void(const nlohmann::json& request, const Reply& reply)>;

  /// Listens as `ListeningSocket` does with `path` and `board`.
  ControlServer(EventLoop& loop, const Path& path, int board);
  ~ControlServer();

  const Path& path() const { return socket_.path(); }
  void add(const std::string& name, Call call) { calls_[name] = std::move(call); }

  /// Carries out one request. `reply` is called once, now or when the board has done its part.
  void dispatch(std::string_view line, const Reply& reply);

  /// Inside a Call, returns a function that says whether that client has since closed its
  /// connection.
  std::function<bool()> caller_has_gone() const;

  /// Takes up the requests that waited behind a late reply. Do not call it from a process of the
  /// kernel.
  void update();

 private:
  struct Client;

  void accept_client();
  void serve(const std::shared_ptr<Client>& client);

  EventLoop& loop_;
  ListeningSocket socket_;
  EventLoop::Watch watch_;
  std::map<std::string, Call> calls_;
  std::list<std::shared_ptr<Client>> clients_;
  std::weak_ptr<Client> caller_;
};

}  // namespace camsim
