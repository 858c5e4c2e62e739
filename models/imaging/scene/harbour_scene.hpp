#pragma once

#include "models/imaging/scene/scene.hpp"

namespace camsim::imaging {

/// A still harbour, through which a boat sails from left to right every four seconds.
std::unique_ptr<Scene> harbour_scene(const Canvas& canvas);

}  // namespace camsim::imaging
