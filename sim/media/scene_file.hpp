#pragma once

#include <functional>

#include "models/imaging/scene/scene.hpp"
#include "sim/base/files.hpp"

namespace camsim::media {

/// A picture or a Y4M file, whatever its name; "-" is standard input. `start` says when a
/// video's first frame is shown.
imaging::SceneMaker load_scene(const Path& path, const std::function<Time()>& start);

}  // namespace camsim::media
