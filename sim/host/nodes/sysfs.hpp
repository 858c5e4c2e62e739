// A device's folder in sysfs, and the links by which programs and udev find it.
#pragma once

#include <map>

#include "sim/host/exec/file_tree.hpp"

namespace camsim {

struct SysfsDevice {
  std::string folder;     ///< Under /sys/devices.
  std::string subsystem;  ///< Such as /sys/class/tty or /sys/bus/gpio.
  std::string driver = {};
  /// Its name under /dev, and its number.
  std::string node = {};
  dev_t number = 0;
  std::map<std::string, std::string> attributes = {};
  std::map<std::string, std::string> properties = {};  ///< For the uevent file.
  bool listed = true;                                  ///< Its subsystem links to it.

  void add_to(FileTree& tree) const;
};

/// Adds the sysfs folder that holds the devices of board `number`, from 1, and returns its path.
std::string add_board_folder(FileTree& tree, int number);

}  // namespace camsim
