#include "sim/host/live/snapshots.hpp"

#include <memory>
#include <nlohmann/json.hpp>
#include <optional>

#include "sim/base/error.hpp"
#include "sim/formats/base64.hpp"
#include "sim/host/live/server.hpp"
#include "sim/media/video_encoder.hpp"
#include "sim/taps/video_tap.hpp"

namespace camsim {
namespace {

struct Snapshot {
  media::VideoEncoder encoder;
  std::optional<imaging::Picture> picture;
  std::optional<VideoTap> tap;

  nlohmann::json result() {
    try {
      if (!picture) fail("the board gives no picture");
      std::string bytes;
      encoder.encode(*picture, bytes);
      return {{"data", to_base64(bytes)}};
    } catch (const InputError& error) {
      return {{"ok", false}, {"error", error.what()}};
    }
  }
};

}  // namespace

void add_snap_call(Server& server) {
  server.control().add("snap", [&server](const nlohmann::json& call,
                                         const ControlServer::Reply& reply) {
    const std::shared_ptr<Snapshot> shot(
        new Snapshot{media::VideoEncoder(call.value("format", "png"))});
    shot->tap.emplace(server.simulation(), shot->encoder.form(),
                      [&first = shot->picture](const imaging::Picture& picture) {
                        if (!first) first = picture;
                      });
    const auto arrived = [shot, &board = server.simulation().board()] {
      board.catch_up();
      return shot->picture.has_value();
    };
    server.pacer().add({now() + longest_wait_for_frame, arrived, [=] { reply(shot->result()); }});
  });
}

}  // namespace camsim
