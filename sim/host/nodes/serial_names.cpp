#include "sim/host/nodes/serial_names.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "sim/host/nodes/sysfs.hpp"

namespace camsim {
namespace {

std::string under_dev(const std::string& path) { return path.substr(sizeof "/dev/" - 1); }

/// sysfs writes a slash in a name as "!".
std::string sysfs_name(const std::string& path) {
  std::string name = under_dev(path);
  std::ranges::replace(name, '/', '!');
  return name;
}

/// As a PC's own port, which port lists show.
void add_plain_port(FileTree& tree, const std::string& board, const std::string& path,
                    dev_t number) {
  const std::string port = board + '/' + sysfs_name(path);
  SysfsDevice{.folder = port, .subsystem = "/sys/bus/pnp", .driver = "serial", .listed = false}
      .add_to(tree);
  SysfsDevice{.folder = port + "/tty/" + sysfs_name(path),
              .subsystem = "/sys/class/tty",
              .node = under_dev(path),
              .number = number}
      .add_to(tree);
}

void add_usb_port(FileTree& tree, const std::string& board, const SerialNames& names,
                  dev_t number) {
  constexpr int bus = 99;  // Clear of the machine's own.
  const UsbIdentity& usb = *names.usb;
  const std::string& path = names.aliases.front();
  const std::string address = fmt::format("{}-{}", bus, names.board_number);
  const std::string id = fmt::format("camsim_{}_{}", names.board, usb.serial);
  const std::string by_id = "/dev/serial/by-id/usb-" + id + "-if00-port0";
  // libusb could not open it, so it is not in the bus's list.
  const SysfsDevice device{.folder = fmt::format("{}/usb{}/{}", board, bus, address),
                           .subsystem = "/sys/bus/usb",
                           .attributes = {{"idVendor", usb.vendor},
                                          {"idProduct", usb.product},
                                          {"serial", usb.serial},
                                          {"manufacturer", "camsim"},
                                          {"product", names.board},
                                          {"bcdDevice", "0100"},
                                          {"bNumInterfaces", " 1"},
                                          {"busnum", std::to_string(bus)},
                                          {"devnum", std::to_string(names.board_number + 1)},
                                          {"speed", "12"}},
                           .properties = {{"DEVTYPE", "usb_device"}},
                           .listed = false};
  const SysfsDevice interface {
    .folder = device.folder + '/' + address + ":1.0", .subsystem = "/sys/bus/usb",
    .attributes = {{"bInterfaceNumber", "00"}, {"bInterfaceClass", "ff"}},
    .properties = {{"DEVTYPE", "usb_interface"}}, .listed = false
  };
  const SysfsDevice port{.folder = interface.folder + '/' + sysfs_name(path),
                         .subsystem = "/sys/bus/usb-serial",
                         .driver = "generic",
                         .attributes = {{"port_number", "0"}}};
  // libudev takes these from the uevent file as it would from udev's database.
  const SysfsDevice tty{.folder = port.folder + "/tty/" + sysfs_name(path),
                        .subsystem = "/sys/class/tty",
                        .node = under_dev(path),
                        .number = number,
                        .properties = {{"DEVLINKS", by_id},
                                       {"ID_BUS", "usb"},
                                       {"ID_VENDOR_ID", usb.vendor},
                                       {"ID_MODEL_ID", usb.product},
                                       {"ID_VENDOR", "camsim"},
                                       {"ID_VENDOR_ENC", "camsim"},
                                       {"ID_MODEL", names.board},
                                       {"ID_MODEL_ENC", names.board},
                                       {"ID_SERIAL", id},
                                       {"ID_SERIAL_SHORT", usb.serial},
                                       {"ID_USB_INTERFACE_NUM", "00"}}};
  for (const SysfsDevice* part : {&device, &interface, &port, &tty}) part->add_to(tree);
  tree.add_link(by_id, path);
}

}  // namespace

void SerialNames::add_to(FileTree& tree, const std::string& terminal, dev_t number) const {
  const std::string folder = add_board_folder(tree, board_number);
  FileTree port;
  for (const std::string& path : aliases) {
    port.add(path, {FileTree::File::Kind::device, terminal, number});
    usb&& path == aliases.front() ? add_usb_port(port, folder, *this, number)
                                  : add_plain_port(port, folder, path, number);
  }
  // libserialport opens nothing that sysfs does not know, by its path under /dev.
  std::vector<std::string> paths = aliases;
  if (!usb) paths.insert(paths.end(), {terminal, own_path});
  for (const std::string& path : paths) {
    if (path.starts_with("/dev/")) port.add_link("/sys/class/tty/" + under_dev(path), folder);
  }
  tree.merge(port, !terminal.empty());
}

}  // namespace camsim
