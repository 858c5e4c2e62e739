#include "sim/host/exec/virtual_node.hpp"

#include <fcntl.h>

#include <cstdlib>

#include "sim/base/error.hpp"
#include "sim/host/system/diagnosis.hpp"

namespace camsim {

StandIn::StandIn() : master_(posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)) {
  if (!master_ || unlockpt(master_.get()) != 0) fail("{}", why_no_terminal(errno));
  path_ = ptsname(master_.get());
  chmod(path_.c_str(), 0660);
  stat(path_.c_str(), &status_);
}

FileTree VirtualFiles::tree(View view) const {
  FileTree tree;
  for (const auto& [path, device] : devices) {
    // Programs compare what stat says with sysfs, and only a trapped stat can give Linux's number.
    const dev_t number =
        view == View::trapped ? device.linux_number : device.stand_in->status().st_rdev;
    FileTree own;
    own.add(path, {FileTree::File::Kind::device, device.stand_in->path(), number});
    device.describe(own, number);
    if (number != device.linux_number) device.describe(own, device.linux_number);
    tree.merge(own, device.plug->in);
  }
  for (const auto& terminal : terminals) terminal->describe(tree);
  return tree;
}

}  // namespace camsim
