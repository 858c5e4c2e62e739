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
  /// A world that shows the first built-in scene. `random_seed` chooses the noise and the
  /// blemishes.
  World(const Lighting& lighting, const Wavelengths& wavelengths, std::uint64_t random_seed)
      : light(lighting, wavelengths), seed(random_seed) {}

  Light light;
  std::uint64_t seed;
  double celsius = 25;
  bool noise = true;
  /// What a lens that zooms or blurs makes of each scene. Set it before the first is looked at.
  std::function<std::unique_ptr<Scene>(std::unique_ptr<Scene>, const Canvas&)> optics;

  /// Replaces the scene. References that `scene_on` has returned become invalid.
  void set_scene(SceneMaker maker) {
    maker_ = std::move(maker);
    scene_.reset();
  }

  /// The scene on `canvas`, through `optics`. It is made when first asked for, and lasts until the
  /// next `set_scene` or a call with another canvas.
  Scene& scene_on(const Canvas& canvas) {
    if (!scene_ || canvas != canvas_) {
      scene_ = maker_(canvas_ = canvas);
      ++scenes_painted_;
      if (optics) scene_ = optics(std::move(scene_), canvas);
    }
    return *scene_;
  }

  /// Names a picture: equal views show the same one.
  using View = std::array<std::int64_t, 2>;
  /// The view that `canvas` has at that time.
  View view_on(const Canvas& canvas, Time when) {
    const std::int64_t revision = scene_on(canvas).revision(when);
    return {scenes_painted_, revision};
  }

  /// Where an `earlier` view may differ from a `later` one, which is of the present scene.
  Scene::Region difference(const View& earlier, const View& later) {
    return earlier[0] == later[0] ? scene_->difference(earlier[1], later[1]) : Scene::everywhere();
  }

  /// The dark current, as a multiple of that at 25 C. It doubles every 8 degrees.
  double dark_factor() const { return std::exp2((celsius - 25) / 8); }

 private:
  SceneMaker maker_ = built_in_scene(0);
  std::unique_ptr<Scene> scene_;
  Canvas canvas_{};
  std::int64_t scenes_painted_ = 0;
};

}  // namespace camsim::imaging
