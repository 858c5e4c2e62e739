#include "sim/host/control/control_client.hpp"

#include <poll.h>

#include <nlohmann/json.hpp>

#include "sim/base/error.hpp"
#include "sim/base/stop.hpp"
#include "sim/base/text.hpp"
#include "sim/host/control/control_server.hpp"
#include "sim/host/os/descriptor.hpp"

namespace camsim {
namespace {

Path find_board() {
  if (const char* named = std::getenv("CAMSIM_CONTROL")) return named;
  const std::vector<Path> running = running_sockets();
  if (running.empty()) fail("no board is running; start one with 'camsim serve BOARD'");
  if (running.size() > 1) {
    fail("several boards are running; choose one with --control or CAMSIM_CONTROL: {}",
         join({running.begin(), running.end()}, ", "));
  }
  return running.front();
}

}  // namespace

ControlClient::ControlClient(Path path) {
  if (path.empty()) path = find_board();
  socket_ = connect_to(path);
  if (!socket_ && errno == EACCES)
    fail("only the user who started the board may use {}; run this as that user", path.string());
  if (!socket_) fail_errno("no board answers at {}", path.string());
}

nlohmann::json ControlClient::call(nlohmann::json request) {
  request["version"] = control_protocol_version;
  const std::string sent = request.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  if (!write_fully(socket_.get(), sent + '\n')) fail_errno("the board has gone");
  std::string line;
  while (!line.ends_with('\n')) {
    char bytes[1 << 14];
    const ssize_t count = read(socket_.get(), bytes, sizeof bytes);
    const bool early = count < 0 && (errno == EAGAIN || errno == EINTR);
    throw_if_stopped();
    if (pollfd reply{socket_.get(), POLLIN, 0}; early) {
      poll(&reply, 1, -1);
      continue;
    }
    if (count <= 0) fail("the board has gone");
    line.append(bytes, count);
  }
  nlohmann::json reply = nlohmann::json::parse(line, nullptr, false);
  if (!reply.is_object()) fail("that socket does not belong to a camsim");
  if (!reply.value("ok", false)) fail("{}", reply.value("error", "refused"));
  return reply;
}

}  // namespace camsim
