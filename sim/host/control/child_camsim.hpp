// Another camsim, for the lab's threads, which cannot use SystemC themselves. It does not outlive
// this one.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/base/files.hpp"
#include "sim/host/os/descriptor.hpp"

namespace camsim {

class ChildCamsim {
 public:
  /// Runs `camsim ARGUMENTS` in `folder`. Its log joins its output, and it keeps none of our
  /// sockets open.
  explicit ChildCamsim(std::vector<std::string> arguments, const Path& folder = ".");
  ChildCamsim(const ChildCamsim&) = delete;
  ~ChildCamsim() { stop(); }

  /// Waits until a `serve` has printed its control socket. Returns nothing if it ended first.
  std::optional<Path> await_control_socket();
  /// Waits for the end of its output, and returns all of it.
  const std::string& await_output();

  /// Sends it SIGTERM, and waits for its end.
  void stop();

 private:
  bool read_more();

  int pid_ = -1;
  Descriptor pipe_;
  std::string output_;
};

}  // namespace camsim
