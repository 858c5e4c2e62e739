// What zoom and defocus do to a scene.
#pragma once

#include <memory>

#include "models/imaging/scene/scene.hpp"

namespace camsim::imaging {

struct LensView {
  double magnification = 1;  ///< About the centre; at least 1.
  double blur = 0;           ///< The width of a point's image, as a share of the picture's height.

  bool operator==(const LensView&) const = default;
};

/// `scene` as a lens shows it. The result follows changes to `view`, which must outlive it. Rows
/// are worked out as they are asked for, and kept while the view and the scene rest. A point
/// spreads into a square, and zoom adds no detail.
std::unique_ptr<Scene> through_lens(std::unique_ptr<Scene> scene, const Canvas& canvas,
                                    const LensView& view);

}  // namespace camsim::imaging
