#include "sim/lab/web/web_server.hpp"

#include <algorithm>
#include <cstdlib>
#include <functional>
#include <map>
#include <nlohmann/json.hpp>

#include "sim/base/embedded.hpp"
#include "sim/base/error.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/stop.hpp"
#include "sim/base/text.hpp"
#include "sim/host/os/modules.hpp"
#include "sim/lab/web/http_server.hpp"

namespace camsim::lab {

using nlohmann::json;

namespace {

std::unique_ptr<HttpServer> load_http_server() {
  void* function = function_in_module("camsim_http_server.so", "camsim_new_http_server",
                                      "the lab cannot be served");
  return std::unique_ptr<HttpServer>(
      reinterpret_cast<decltype(&camsim_new_http_server)>(function)());
}

std::optional<HttpFile> page_file(const HttpRequest& request) {
  const std::map<std::string, const char*> types{{"html", "text/html; charset=utf-8"},
                                                 {"css", "text/css; charset=utf-8"},
                                                 {"js", "text/javascript; charset=utf-8"},
                                                 {"svg", "image/svg+xml"}};
  const std::string name = request.path == "/" ? "index.html" : request.path.substr(1);
  const auto files = embedded_files();
  const auto file = std::ranges::find(files, name, &EmbeddedFile::name);
  const auto type = types.find(extension_of(name));
  if (file == files.end() || type == types.end()) return std::nullopt;
  return HttpFile{file->bytes, type->second};
}

/// A refusal is an answer too, with status 200, since browsers log other statuses as errors.
std::string result_of(const std::function<json()>& work) {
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
  return result.dump(-1, ' ', false, json::error_handler_t::replace);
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
  std::shared_ptr<Seat> seat_for(const HttpRequest& request) {
    return seats.seat_of(request.header("Camsim-Browser").value_or(""));
  }

  /// A foreign Host is a name that somebody has pointed at us; a foreign Origin is another site.
  bool is_ours(const HttpRequest& request) const {
    const std::string authority = request.header("Host").value_or("");
    const std::string name = lower_case(authority.substr(0, authority.rfind(':')));
    const bool is_address =
        !name.empty() && name.find_first_not_of("0123456789.") == std::string::npos;
    const bool known = name == host || name == "localhost" || name == "127.0.0.1" ||
                       (host == "0.0.0.0" && is_address);
    const auto origin = request.header("Origin");
    return known && (!origin || *origin == "http://" + authority);
  }

  /// Before the body is read. The library would take a chunked or compressed one of any size.
  int objection(const HttpRequest& request) const {
    if (!is_ours(request)) return 403;
    if (request.method == "GET" || request.method == "HEAD") return 0;
    if (request.method != "POST") return 405;
    const auto length = request.header("Content-Length");
    if (request.header("Transfer-Encoding") || request.header("Content-Encoding") || !length)
      return 411;
    return std::strtoull(length->c_str(), nullptr, 10) > largest_upload ? 413 : 0;
  }

  SeatPool seats;
  std::string host = "127.0.0.1";
  int port = 0;
  std::unique_ptr<HttpServer> http = load_http_server();
};

WebServer::WebServer(std::string_view address, const SeatPool::Options& options)
    : state_(std::make_unique<State>(options)) {
  State& state = *state_;
  const std::size_t colon = address.rfind(':');
  if (colon != std::string_view::npos) state.host = lower_case(address.substr(0, colon));
  state.port = static_cast<int>(
      within("--web", [&] { return parse_integer(address.substr(colon + 1), 0, 65535); }));

  HttpServer& http = *state.http;
  http.add_header("Content-Security-Policy", "default-src 'self'; frame-ancestors 'none'");
  http.add_header("X-Content-Type-Options", "nosniff");
  http.add_header("Cache-Control", "no-store");
  http.screen([&state](const HttpRequest& request) { return state.objection(request); });
  http.on_get("/[a-z_.]*", page_file);
  const char* uncompressed = "application/octet-stream";
  http.on_post("/call", uncompressed, [&state](const HttpRequest& request) {
    return result_of(
        [&] { return state.seats.call(*state.seat_for(request), parse_call(request.body)); });
  });
  http.on_post("/photograph", uncompressed, [&state](const HttpRequest& request) {
    return result_of([&] {
      const std::string visit = request.parameter("visit");
      state.seat_for(request)->show_photograph(
          request.body, visit.empty() ? 0 : parse_integer(visit, 0, INT_MAX));
      return json::object();
    });
  });

  // Each browser may wait for its board, while it fetches the page's files too.
  const std::optional<int> port = http.start(state.host, state.port, options.seats + 8);
  if (!port) {
    fail("cannot listen on {}:{}; is it in use? --web 0 takes any free port", state.host,
         state.port);
  }
  state.port = *port;
}

WebServer::~WebServer() {
  state_->seats.close();
  state_->http.reset();
}

std::string WebServer::url() const {
  return fmt::format("http://{}:{}/", state_->host, state_->port);
}

}  // namespace camsim::lab
