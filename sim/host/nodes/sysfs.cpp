#include "sim/host/nodes/sysfs.hpp"

#include <fmt/core.h>
#include <sys/sysmacros.h>

namespace camsim {

void SysfsDevice::add_to(FileTree& tree) const {
  const bool is_class = subsystem.starts_with("/sys/class/");
  std::string uevent;
  if (!node.empty()) {
    const std::string numbers = fmt::format("{}:{}", major(number), minor(number));
    tree.add_text(folder + "/dev", numbers + '\n');
    tree.add_link("/sys/dev/char/" + numbers, folder);
    uevent = fmt::format("MAJOR={}\nMINOR={}\nDEVNAME={}\n", major(number), minor(number), node);
  }
  if (!driver.empty()) {
    const std::string place = subsystem + "/drivers/" + driver;
    tree.add_folder(place);
    tree.add_link(folder + "/driver", place);
    uevent += "DRIVER=" + driver + '\n';
  }
  for (const auto& [name, value] : properties) uevent += fmt::format("{}={}\n", name, value);
  for (const auto& [name, value] : attributes) tree.add_text(folder + '/' + name, value + '\n');
  tree.add_text(folder + "/uevent", uevent);
  tree.add_folder(is_class ? subsystem : subsystem + "/devices");
  tree.add_link(folder + "/subsystem", subsystem);
  if (listed) tree.add_link(subsystem + (is_class ? "/" : "/devices/") + name_of(folder), folder);
  if (is_class) {
    const std::string parent = parent_of(parent_of(folder));
    tree.add(folder + "/device", {FileTree::File::Kind::link, "../../../" + name_of(parent)});
  }
}

std::string add_board_folder(FileTree& tree, int number) {
  const SysfsDevice board{.folder = fmt::format("/sys/devices/platform/camsim.{}", number),
                          .subsystem = "/sys/bus/platform",
                          .listed = false};
  board.add_to(tree);
  return board.folder;
}

}  // namespace camsim
