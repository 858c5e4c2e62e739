#include "sim/lab/web/http_server.hpp"

#include <httplib.h>

#include <algorithm>
#include <atomic>
#include <thread>

namespace camsim::lab {
namespace {

using httplib::Request;
using httplib::Response;

HttpRequest view_of(const Request& request) {
  return {request.method, request.path, request.body,
          [&request](const char* name) {
            return request.has_header(name) ? std::optional(request.get_header_value(name))
                                            : std::nullopt;
          },
          [&request](const char* name) { return request.get_param_value(name); }};
}

class HttplibServer : public HttpServer {
 public:
  HttplibServer() = default;
  HttplibServer(const HttplibServer&) = delete;

  ~HttplibServer() override {
    http_.stop();
    if (thread_.joinable()) thread_.join();
  }

  void add_header(const char* name, const char* value) override { headers_.emplace(name, value); }

  void screen(Handler<int> objection) override {
    http_.set_pre_routing_handler([objection](const Request& request, Response& response) {
      const int status = objection(view_of(request));
      if (status == 0) return httplib::Server::HandlerResponse::Unhandled;
      response.status = status;
      return httplib::Server::HandlerResponse::Handled;
    });
  }

  void on_get(const char* pattern, Handler<std::optional<HttpFile>> file) override {
    http_.Get(pattern, [file](const Request& request, Response& response) {
      const std::optional<HttpFile> found = file(view_of(request));
      if (!found) return void(response.status = 404);
      // With a known length it is not compressed, which would take longer than sending it.
      response.set_content_provider(
          found->bytes.size(), found->type,
          [bytes = found->bytes](std::size_t from, std::size_t count, httplib::DataSink& sink) {
            const std::string_view part = bytes.substr(std::min(from, bytes.size()), count);
            return !part.empty() && sink.write(part.data(), part.size());
          });
    });
  }

  void on_post(const char* pattern, const char* type, Handler<std::string> answer) override {
    http_.Post(pattern, [type, answer](const Request& request, Response& response) {
      response.set_content(answer(view_of(request)), type);
    });
  }

  std::optional<int> start(const std::string& host, int port, std::size_t threads) override {
    http_.set_tcp_nodelay(true).set_keep_alive_timeout(1).set_keep_alive_max_count(1);
    http_.set_default_headers(headers_);
    http_.new_task_queue = [threads] { return new httplib::ThreadPool(threads); };
    // The library's default would let two servers share a port.
    http_.set_socket_options([this](int socket) {
      listener_ = socket;
      const int yes = 1;
      setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    });
    if (port == 0 ? (port = http_.bind_to_any_port(host)) < 0 : !http_.bind_to_port(host, port))
      return std::nullopt;
    listen(listener_, SOMAXCONN);  // The library's queue of five is too short for a class.
    thread_ = std::thread([this] {
      http_.listen_after_bind();
      ended_ = true;
    });
    while (!http_.is_running() && !ended_) std::this_thread::yield();
    return port;
  }

 private:
  httplib::Server http_;
  httplib::Headers headers_;
  int listener_ = -1;
  std::thread thread_;
  std::atomic<bool> ended_ = false;
};

}  // namespace
}  // namespace camsim::lab

[[gnu::visibility("default")]] camsim::lab::HttpServer* camsim_new_http_server() {
  return new camsim::lab::HttplibServer;
}
