// The control call "snap": the next whole frame, in base64.
#pragma once

#include <memory>
#include <optional>

#include "sim/boards/video_tap.hpp"
#include "sim/host/control_server.hpp"
#include "sim/media/video_encoder.hpp"

namespace camsim {

class Snapshots {
 public:
  Snapshots(ControlServer& server, Simulation& simulation);

  /// Call after the board has run.
  void update();

 private:
  struct Request {
    media::VideoEncoder encoder;
    ControlServer::Reply reply;
    Time deadline;
    std::optional<imaging::Picture> picture;
    std::optional<VideoTap> tap;
  };

  std::list<std::unique_ptr<Request>> waiting_;
};

}  // namespace camsim
