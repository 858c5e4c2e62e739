// What the scene `harbour` shows, from back to front. Sky, sea and sand go on beyond the stage.
#pragma once

#include "models/imaging/scene/layer.hpp"

namespace camsim::imaging::harbour {

/// The size of the part that holds the drawing. Its top left corner is the origin.
inline constexpr drawing::Point stage{400, 300};
/// The area that `paint_boat` paints in. The mast stands at x = 0.
inline constexpr drawing::Area boat_bounds{-46, 78, 46, 206};

/// Paints all that lies behind the boat.
void paint_distance(drawing::Layer& layer);
/// Paints the boat alone.
void paint_boat(drawing::Layer& layer);
/// Paints all that lies in front of the boat.
void paint_foreground(drawing::Layer& layer);

}  // namespace camsim::imaging::harbour
