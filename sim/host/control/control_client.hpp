// The client's end of a control socket, for calls that block until their reply.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "sim/base/files.hpp"
#include "sim/host/os/descriptor.hpp"

namespace camsim {

class ControlClient {
 public:
  /// An empty path means CAMSIM_CONTROL, or else the only board that this user is running.
  explicit ControlClient(Path path);

  /// Sends a request and returns its reply. A refusal fails with the board's own message.
  nlohmann::json call(nlohmann::json request);

  int fd() const { return socket_.get(); }

 private:
  Descriptor socket_;
};

}  // namespace camsim
