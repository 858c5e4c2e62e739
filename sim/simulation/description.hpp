#pragma once

#include <nlohmann/json_fwd.hpp>

#include "sim/simulation/simulation.hpp"

namespace camsim {

/// {"board", "pins", "settings", "registers", "probes", "constants"}; the last five are lists of
/// objects, each with a "name" and a "description".
nlohmann::json describe_board(Simulation& simulation);
nlohmann::json assumed_behaviour(const Simulation& simulation);

nlohmann::json value_to_json(const Value& value);

}  // namespace camsim
