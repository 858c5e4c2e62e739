// Only what moves is new work, and only what overflows is bloomed: against doing all each time.
#include <cstring>
#include <random>

#include "models/imaging/scene/harbour_scene.hpp"
#include "models/imaging/scene/optics.hpp"
#include "models/imaging/sensor/fast_ccd.hpp"
#include "tests/support/catch.hpp"

using namespace camsim;
using namespace camsim::imaging;

namespace {

/// A harbour that tells nothing of what has moved, and draws all its rows in one place.
class SilentHarbour : public Scene {
 public:
  explicit SilentHarbour(const Canvas& canvas)
      : scene_(harbour_scene(canvas)), row_(canvas.width, 3) {}

  SceneRow row(int y, Time when) override {
    for (int c = 0; c < 3; ++c) std::copy_n(scene_->row(y, when)[c], row_.width, row_[c]);
    return {row_[0], row_[1], row_[2]};
  }
  std::int64_t revision(Time when) override { return scene_->revision(when); }

 private:
  std::unique_ptr<Scene> scene_;
  Plane<std::uint16_t> row_;
};

}  // namespace

TEST_CASE("a CCD that keeps what has not moved gives the lines of one that keeps nothing") {
  const int seed = GENERATE(range(0, 12));
  std::mt19937 dice(seed);
  CcdType type{{200, 60, 3, 20, 12, 2, 16}, &complementary, CcdPhysics()};
  type.physics.blemishes = 40;
  const Lighting lighting{.lux = seed % 3 == 0 ? 20'000.0 : 300.0};  // The first blooms widely.
  World quick_world(lighting, ccd_wavelengths, seed), plain_world(lighting, ccd_wavelengths, seed);
  quick_world.set_scene(harbour_scene);
  plain_world.set_scene(
      [](const Canvas& canvas) { return std::make_unique<SilentHarbour>(canvas); });
  const LensView views[] = {{}, {1, 0.01}, {1, 0.07}, {1, 0.3}, {1.7, 0}, {3, 0.05}};
  LensView view = views[seed / 2];
  for (World* world : {&quick_world, &plain_world}) {
    world->celsius = 70;
    if (seed == 0) continue;
    world->optics = [&](std::unique_ptr<Scene> scene, const Canvas& canvas) {
      return through_lens(std::move(scene), canvas, view);
    };
  }
  FastCcd quick(type, quick_world);
  Photodiodes plain(type, plain_world);

  using namespace drive;
  Time at = 100ms;
  for (int field = 0; field < 40; ++field) {
    // Mostly the boat moves a little, and two exposures take turns.
    at += dice() % 4 == 0 ? static_cast<int>(dice() % 900) * 1ms + 20ms : 17ms;
    if (dice() % 12 == 0) view = views[dice() % 6];
    const Time start = at - (dice() % 8 == 0 ? 9ms : field % 2 == 0 ? 10ms : 11ms);
    quick.photodiodes().start_exposures({start, start});
    plain.start_exposures({start, start});

    const int ahead = field / 2 % 2;
    quick.follow(at, 0, mask_of(XSG1, XSG2, ahead == 1 ? XV4 : XV2));
    Packets packets(type.geometry.columns(), type.geometry.stages() + 2);
    for (const int gate : {0, 1}) plain.read_out(gate, at, packets, gate == 0 ? ahead : 0);
    plain.bloom(packets);

    std::vector<int> line(packets.width);
    for (int stage = 0; stage < packets.height; ++stage) {
      const Time when = at + (stage + 1) * 64us;
      quick.follow(when, mask_of(XV4), mask_of(XV4));
      plain.leave_register(when, packets[stage], line.data());
      if (std::memcmp(line.data(), quick.line().data(), line.size() * sizeof(int)) != 0)
        FAIL("seed " << seed << ", field " << field << ", stage " << stage);
    }
  }
  SUCCEED();
}

TEST_CASE("from one field to the next, a sixth of the harbour at most is new, through a lens too") {
  constexpr Canvas canvas{768, 494, 4.0 / 3};
  const LensView view{1, 0.005};
  const auto scene = through_lens(harbour_scene(canvas), canvas, view);
  const std::int64_t earlier = scene->revision(0ms), later = scene->revision(20ms);
  const Scene::Region moved = scene->difference(earlier, later);
  CHECK(!moved.empty());
  CHECK(6.0 * (moved.right - moved.left) * (moved.bottom - moved.top) <
        canvas.width * canvas.height);
  CHECK(scene->difference(later, later).empty());
}
