// The settings by which users choose what a sensor looks at.
#pragma once

#include "models/imaging/scene/world.hpp"
#include "sim/boards/board.hpp"

namespace camsim {

/// Adds `scene`, `lux`, `kelvin`, `mains`, `f_number`, `celsius` and `noise`, which change `world`.
/// `catch_up` runs before each change, so that a camera which works lazily has seen the old world
/// for as long as it lasted.
void add_world_settings(Names& names, const BoardContext& context, imaging::World& world,
                        const Action& catch_up);

}  // namespace camsim
