// The names by which programs find a serial port: under /dev, in sysfs, and from udev.
#pragma once

#include <optional>
#include <vector>

#include "sim/host/exec/file_tree.hpp"
#include "sim/host/serial/usb_identity.hpp"

namespace camsim {

struct SerialNames {
  std::string board;
  int board_number;
  std::vector<std::string> aliases;  ///< Paths. A USB adapter has at least one.
  std::optional<UsbIdentity> usb;
  std::string own_path;  ///< The terminal, or the link that --serial made.

  /// Adds the names to `tree`. `terminal` is the pseudo-terminal's path, or empty while the port is
  /// unplugged.
  void add_to(FileTree& tree, const std::string& terminal, dev_t number) const;
};

}  // namespace camsim
