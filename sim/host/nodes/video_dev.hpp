// /dev/videoN: a frame grabber behind the camera, as a V4L2 capture device.
#pragma once

#include <memory>

#include "sim/host/exec/virtual_node.hpp"
#include "sim/host/link/board_link.hpp"

namespace camsim {

void add_video_dev(VirtualFiles& files, const std::shared_ptr<BoardLink>& link, int number,
                   int board);

}  // namespace camsim
