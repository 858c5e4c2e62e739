// The scene `harbour`, against what a scene promises and what the lessons need of it.
#include <numeric>

#include "models/imaging/scene/harbour_scene.hpp"
#include "tests/support/catch.hpp"

using namespace camsim;

namespace {

constexpr imaging::Canvas harbour_canvas{400, 300, 4.0 / 3};

imaging::Reflectance view_of(imaging::Scene& scene, const imaging::Canvas& canvas, Time when) {
  std::vector<imaging::SceneRow> rows(canvas.height);
  for (int y = 0; y < canvas.height; ++y) rows[y] = scene.row(y, when);
  imaging::Reflectance view;
  for (int c = 0; c < 3; ++c) {
    view[c] = {canvas.width, canvas.height};
    for (int y = 0; y < canvas.height; ++y) std::copy_n(rows[y][c], canvas.width, view[c][y]);
  }
  return view;
}

imaging::Reflectance harbour_at(Time when, const imaging::Canvas& canvas = harbour_canvas) {
  return view_of(*imaging::harbour_scene(canvas), canvas, when);
}

double mean_reflectance(const imaging::Plane<std::uint16_t>& plane) {
  return std::accumulate(plane.values.begin(), plane.values.end(), 0.0) /
         static_cast<double>(plane.values.size()) / imaging::white_reflectance;
}

}  // namespace

TEST_CASE("the harbour is near neutral and a little lighter than a grey card, on any canvas") {
  const auto canvas = GENERATE(imaging::Canvas{768, 494, 4.0 / 3}, imaging::Canvas{352, 288, 1.22},
                               imaging::Canvas{64, 48, 4.0 / 3}, imaging::Canvas{320, 180, 1.78});
  const imaging::Reflectance view = harbour_at(0s, canvas);
  const double green = mean_reflectance(view[1]);
  CHECK(green > 0.2);
  CHECK(green < 0.27);
  for (const int c : {0, 2}) CHECK(mean_reflectance(view[c]) == Approx(green).epsilon(0.12));
}

TEST_CASE("only the harbour's small lamp is brighter than white") {
  const auto green = harbour_at(0s)[1];
  CHECK(std::ranges::max(green.values) == Approx(15.9 * imaging::white_reflectance).margin(1));
  const auto shining = std::ranges::count_if(
      green.values, [](int value) { return value > imaging::white_reflectance; });
  CHECK(shining > 100);
  CHECK(shining < 200);
}

TEST_CASE("the harbour's mast is upright, and crosses in four seconds") {
  const auto mast_at = [](Time when, int y) {
    const auto blue = harbour_at(when)[2];
    return std::min_element(blue[y] + 100, blue[y] + 240) - blue[y];
  };
  CHECK(mast_at(0s, 95) == Approx(mast_at(0s, 140)).margin(2));
  // The course is the picture's 400 pixels and the boat's own 100.
  CHECK(mast_at(500ms, 95) - mast_at(0s, 95) == Approx(500.0 / 8).margin(2));
  CHECK((harbour_at(4s) == harbour_at(0s)));
}

TEST_CASE("a row of the harbour depends only on the time, and revisions are true") {
  const auto canvas = GENERATE(imaging::Canvas{1, 1, 1}, imaging::Canvas{16, 12, 4.0 / 3},
                               imaging::Canvas{30, 90, 0.3}, imaging::Canvas{200, 40, 5});
  const auto used = imaging::harbour_scene(canvas);
  for (const Time when : {Time(3s), Time(10ms), Time(11ms), Time(2130ms), Time(100h), Time(0s)}) {
    for (int y = canvas.height - 1; y >= 0; y -= 2) used->row(y, when + y * 37ms);
    const imaging::Reflectance view = view_of(*used, canvas, when);
    CHECK((view == harbour_at(when, canvas)));
    if (used->revision(when + 2ms) == used->revision(when))
      CHECK((view_of(*used, canvas, when + 2ms) == view));
  }
}
