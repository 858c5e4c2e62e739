#include "sim/host/snapshots.hpp"

#include <memory>
#include <nlohmann/json.hpp>

#include "sim/base/base64.hpp"
#include "sim/base/error.hpp"

namespace camsim {

Snapshots::Snapshots(ControlServer& server, Simulation& simulation) {
  server.add("snap", [this, &simulation](const nlohmann::json& call,
                                         const ControlServer::Reply& reply) {
    std::unique_ptr<Request> request(new Request{media::VideoEncoder(call.value("format", "png")),
                                                 reply, now() + longest_wait_for_frame});
    request->tap.emplace(simulation, request->encoder.form(),
                         [&first = request->picture](const imaging::Picture& picture) {
                           if (!first) first = picture;
                         });
    waiting_.push_back(std::move(request));
  });
}

void Snapshots::update() {
  waiting_.remove_if([](const std::unique_ptr<Request>& request) {
    if (!request->picture && now() < request->deadline) return false;
    try {
      if (!request->picture) fail("the board gives no picture");
      std::string bytes;
      request->encoder.encode(*request->picture, bytes);
      request->reply({{"data", to_base64(bytes)}});
    } catch (const InputError& error) {
      request->reply({{"ok", false}, {"error", error.what()}});
    }
    return true;
  });
}

}  // namespace camsim
