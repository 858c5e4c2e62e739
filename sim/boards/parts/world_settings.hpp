#pragma once

#include "models/imaging/scene/world.hpp"
#include "sim/boards/names.hpp"

namespace camsim {

/// scene, lux, kelvin, mains, f_number, celsius and noise. `catch_up` runs before each change, so
/// that a camera which works lazily has seen the old world for as long as it lasted.
void add_world_settings(Names& names, imaging::World& world, const Action& catch_up);

}  // namespace camsim
