#pragma once

#include <functional>

#include "models/imaging/scene/scene.hpp"
#include "sim/base/files.hpp"

namespace camsim::media {

/// Makes a scene of a picture or a Y4M video, which it tells apart by their contents. "-" is
/// standard input. `start` returns the time at which a video's first frame is shown.
imaging::SceneMaker load_scene(const Path& path, const std::function<Time()>& start);

}  // namespace camsim::media
