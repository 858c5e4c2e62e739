// What the scene `harbour` shows, from back to front. Sky, sea and sand go on beyond the stage.
#pragma once

#include "models/imaging/scene/layer.hpp"

namespace camsim::imaging::harbour {

/// Its top left corner is the origin.
inline constexpr drawing::Point stage{400, 300};
/// The mast stands at x = 0.
inline constexpr drawing::Area boat_bounds{-46, 78, 46, 206};

void paint_distance(drawing::Layer& layer);
void paint_boat(drawing::Layer& layer);
void paint_foreground(drawing::Layer& layer);

}  // namespace camsim::imaging::harbour
