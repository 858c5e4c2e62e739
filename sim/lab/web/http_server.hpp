// What the lab needs of HTTP. The module camsim_http_server.so has it, on cpp-httplib.
#pragma once

#include <functional>
#include <optional>
#include <string>

namespace camsim::lab {

struct HttpRequest {
  const std::string& method;
  const std::string& path;
  const std::string& body;
  std::function<std::optional<std::string>(const char* name)> header;
  /// Of the query; empty if it is missing.
  std::function<std::string(const char* name)> parameter;
};

struct HttpFile {
  std::string_view bytes;  ///< They must last as long as the server.
  const char* type;
};

/// The handlers run on the server's threads, and must not throw.
class HttpServer {
 public:
  template <typename Result>
  using Handler = std::function<Result(const HttpRequest&)>;

  /// Waits for the requests in progress.
  virtual ~HttpServer() = default;

  virtual void add_header(const char* name, const char* value) = 0;
  /// `objection` gets each request before its body is read, and returns the status that refuses
  /// it, or 0.
  virtual void screen(Handler<int> objection) = 0;
  /// Without a file, the status is 404.
  virtual void on_get(const char* pattern, Handler<std::optional<HttpFile>> file) = 0;
  virtual void on_post(const char* pattern, const char* type, Handler<std::string> answer) = 0;

  /// Starts to serve, with so many threads. Returns the port, which for 0 is any that is free; or
  /// nothing if it cannot be had.
  virtual std::optional<int> start(const std::string& host, int port, std::size_t threads) = 0;
};

}  // namespace camsim::lab

/// In the module. The caller owns the result.
extern "C" camsim::lab::HttpServer* camsim_new_http_server();
