// A video as a scene, whose next frame is read and scaled on a second thread.
#pragma once

#include "sim/media/y4m_reader.hpp"

namespace camsim::media {

/// The scene that `imaging::scene_of_footage` makes of either reader, played from `start`. The two
/// read the same file, and take turns: while the sensor looks at one, `side_work` has the other.
imaging::SceneMaker scene_read_ahead(std::array<std::shared_ptr<Y4mReader>, 2> readers,
                                     std::function<Time()> start,
                                     std::unique_ptr<Platform::SideWork> side_work);

}  // namespace camsim::media
