// Another camsim, for what needs a SystemC kernel of its own. It does not outlive this one.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/base/files.hpp"
#include "sim/host/os/descriptor.hpp"

namespace camsim {

class ChildCamsim {
 public:
  enum class Files {
    shared,  ///< It has our input, our log, and whatever else our parent left open.
    sealed,  ///< Its log joins its output, and it keeps none of our sockets open.
  };

  ChildCamsim(std::vector<std::string> arguments, Files files, const Path& folder = ".");
  ChildCamsim(const ChildCamsim&) = delete;
  ~ChildCamsim() { stop(); }

  /// For `serve`. Empty if it ended without one.
  std::optional<Path> await_control_socket();
  /// Waits for the end of its output, and returns all of it.
  const std::string& await_output();

  bool has_ended();
  /// Its exit status; empty if it had ended before.
  std::optional<int> stop();

 private:
  bool read_more();

  int pid_ = -1;
  Descriptor pipe_;
  std::string output_;
};

}  // namespace camsim
