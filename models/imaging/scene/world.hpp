// All that a sensor is exposed to. Firmware never sees it.
#pragma once

#include <cmath>
#include <functional>
#include <memory>

#include "models/imaging/scene/light.hpp"
#include "models/imaging/scene/scene.hpp"

namespace camsim::imaging {

class World {
 public:
  World(const Lighting& lighting, const Wavelengths& wavelengths, std::uint64_t random_seed)
      : light(lighting, wavelengths), seed(random_seed) {}

  Light light;
  std::uint64_t seed;
  double celsius = 25;
  bool noise = true;
  /// What a lens that zooms or blurs makes of each scene. Set it before the first is looked at.
  std::function<std::unique_ptr<Scene>(std::unique_ptr<Scene>, const Canvas&)> optics;

  void set_scene(SceneMaker maker) {
    maker_ = std::move(maker);
    scene_.reset();
  }

  /// Painted when it is first looked at.
  Scene& scene_on(const Canvas& canvas) {
    if (!scene_ || canvas != canvas_) {
      scene_ = maker_(canvas_ = canvas);
      ++scenes_painted_;
      if (optics) scene_ = optics(std::move(scene_), canvas);
    }
    return *scene_;
  }

  /// Two moments with the same result show the same picture.
  using View = std::array<std::int64_t, 2>;
  View view_on(const Canvas& canvas, Time when) {
    const std::int64_t revision = scene_on(canvas).revision(when);
    return {scenes_painted_, revision};
  }

  /// Dark current doubles every 8 degrees.
  double dark_factor() const { return std::exp2((celsius - 25) / 8); }

 private:
  SceneMaker maker_ = built_in_scene(0);
  std::unique_ptr<Scene> scene_;
  Canvas canvas_{};
  std::int64_t scenes_painted_ = 0;
};

}  // namespace camsim::imaging
