#include "sim/lab/web/web_server.hpp"

#include <httplib.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <functional>
#include <map>
#include <nlohmann/json.hpp>
#include <thread>

#include "sim/base/embedded.hpp"
#include "sim/base/error.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/stop.hpp"
#include "sim/base/text.hpp"

namespace camsim::lab {

using httplib::Request;
using httplib::Response;
using nlohmann::json;

namespace {

void send_page_file(const Request& request, Response& response) {
  const std::map<std::string, const char*> types{{"html", "text/html; charset=utf-8"},
                                                 {"css", "text/css; charset=utf-8"},
                                                 {"js", "text/javascript; charset=utf-8"},
                                                 {"svg", "image/svg+xml"}};
  const std::string name = request.path == "/" ? "index.html" : request.path.substr(1);
  const auto files = embedded_files();
  const auto file = std::ranges::find(files, name, &EmbeddedFile::name);
  const auto type = types.find(extension_of(name));
  if (file == files.end() || type == types.end()) return void(response.status = 404);
  // With a known length it is not compressed, which would take longer than sending it.
  response.set_content_provider(
      file->bytes.size(), type->second,
      [bytes = file->bytes](std::size_t from, std::size_t count, httplib::DataSink& sink) {
        const std::string_view part = bytes.substr(std::min(from, bytes.size()), count);
        return !part.empty() && sink.write(part.data(), part.size());
      });
}

/// A refusal is an answer too, with status 200, since browsers log other statuses as errors.
void send_result(Response& response, const std::function<json()>& work) {
  json result;
  try {
    result = work();
    result["ok"] = true;
  } catch (const Interrupted&) {
    result = {{"ok", false}, {"error", "camsim is stopping."}};
  } catch (const Seat::Moved&) {
    result = {{"ok", false}, {"moved", true}, {"error", "This browser has another board now."}};
  } catch (const SeatPool::Full& full) {
    result = {{"ok", false}, {"full", true}, {"error", full.what()}};
  } catch (const std::exception& error) {
    result = {{"ok", false}, {"error", error.what()}};
  }
  response.set_content(result.dump(-1, ' ', false, json::error_handler_t::replace),
                       "application/octet-stream");
}

json parse_call(const std::string& body) {
  if (body.size() > WebServer::largest_call)
    fail("A call is limited to {} bytes.", WebServer::largest_call);
  return json::parse(body, [](int depth, json::parse_event_t, json&) {
    if (depth > 8) fail("A call is limited to 8 levels.");
    return true;
  });
}

}  // namespace

struct WebServer::State {
  explicit State(const SeatPool::Options& options) : seats(options) {}

  /// A client that does not say which browser it is has one seat with all such.
  std::shared_ptr<Seat> seat_for(const Request& request) {
    return seats.seat_of(request.get_header_value("Camsim-Browser"));
  }

  /// A foreign Host is a name that somebody has pointed at us; a foreign Origin is another site.
  bool is_ours(const Request& request) const {
    const std::string authority = request.get_header_value("Host");
    const std::string name = lower_case(authority.substr(0, authority.rfind(':')));
    const bool is_address =
        !name.empty() && name.find_first_not_of("0123456789.") == std::string::npos;
    const bool known = name == host || name == "localhost" || name == "127.0.0.1" ||
                       (host == "0.0.0.0" && is_address);
    return known && (!request.has_header("Origin") ||
                     request.get_header_value("Origin") == "http://" + authority);
  }

  /// Before the body is read. The library would take a chunked or compressed one of any size.
  int objection(const Request& request) const {
    if (!is_ours(request)) return 403;
    if (request.method == "GET" || request.method == "HEAD") return 0;
    if (request.method != "POST") return 405;
    if (request.has_header("Transfer-Encoding") || request.has_header("Content-Encoding") ||
        !request.has_header("Content-Length"))
      return 411;
    const std::string length = request.get_header_value("Content-Length");
    return std::strtoull(length.c_str(), nullptr, 10) > largest_upload ? 413 : 0;
  }

  SeatPool seats;
  std::string host = "127.0.0.1";
  int port = 0;
  int listener = -1;
  httplib::Server http;
  std::thread thread;
  std::atomic<bool> ended = false;
};

WebServer::WebServer(std::string_view address, const SeatPool::Options& options)
    : state_(std::make_unique<State>(options)) {
  State& state = *state_;
  const std::size_t colon = address.rfind(':');
  if (colon != std::string_view::npos) state.host = lower_case(address.substr(0, colon));
  state.port = static_cast<int>(
      within("--web", [&] { return parse_integer(address.substr(colon + 1), 0, 65535); }));

  httplib::Server& http = state.http;
  http.set_tcp_nodelay(true).set_keep_alive_timeout(1).set_keep_alive_max_count(1);
  // Each browser may wait for its board, while it fetches the page's files too.
  http.new_task_queue = [threads = options.seats + 8] { return new httplib::ThreadPool(threads); };
  // The library's default would let two servers share a port.
  http.set_socket_options([&state](int socket) {
    state.listener = socket;
    const int yes = 1;
    setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
  });
  http.set_default_headers(
      {{"Content-Security-Policy", "default-src 'self'; frame-ancestors 'none'"},
       {"X-Content-Type-Options", "nosniff"},
       {"Cache-Control", "no-store"}});
  http.set_pre_routing_handler([&state](const Request& request, Response& response) {
    const int status = state.objection(request);
    if (status == 0) return httplib::Server::HandlerResponse::Unhandled;
    response.status = status;
    return httplib::Server::HandlerResponse::Handled;
  });
  http.Get("/[a-z_.]*", send_page_file);
  http.Post("/call", [&state](const Request& request, Response& response) {
    send_result(response, [&] {
      return state.seats.call(*state.seat_for(request), parse_call(request.body));
    });
  });
  http.Post("/photograph", [&state](const Request& request, Response& response) {
    send_result(response, [&] {
      const std::string visit = request.get_param_value("visit");
      state.seat_for(request)->show_photograph(
          request.body, visit.empty() ? 0 : parse_integer(visit, 0, INT_MAX));
      return json::object();
    });
  });

  const int wanted = state.port;
  if (wanted == 0 ? (state.port = http.bind_to_any_port(state.host)) < 0
                  : !http.bind_to_port(state.host, wanted))
    fail("cannot listen on {}:{}; is it in use? --web 0 takes any free port", state.host, wanted);
  listen(state.listener, SOMAXCONN);  // The library's queue of five is too short for a class.
  state.thread = std::thread([&state] {
    state.http.listen_after_bind();
    state.ended = true;
  });
  while (!http.is_running() && !state.ended) std::this_thread::yield();
}

WebServer::~WebServer() {
  state_->seats.close();
  state_->http.stop();
  state_->thread.join();
}

std::string WebServer::url() const {
  return fmt::format("http://{}:{}/", state_->host, state_->port);
}

}  // namespace camsim::lab
