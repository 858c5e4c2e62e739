// From a Y4M frame to reflectances.
#include "models/imaging/scene/footage.hpp"

#include <cstring>

#include "sim/media/ycbcr_rows.hpp"
#include "tests/support/catch.hpp"

using namespace camsim;

// Deeper video takes BT.601's equations as they stand, and 8 bits take tables.
TEST_CASE("every 8-bit colour is what the same colour is in 10 bits") {
  const bool full_range = GENERATE(false, true);
  constexpr int pixels = 256 * 256;
  std::vector<std::uint8_t> y(pixels), cb(pixels), cr(pixels);
  std::vector<std::uint16_t> deep_y(pixels), deep_cb(pixels), deep_cr(pixels);
  for (int n = 0; n < pixels; ++n)
    deep_y[n] = 4 * (y[n] = n % 256), deep_cb[n] = 4 * (cb[n] = n / 256);
  const auto bytes = [](const auto& line) {
    return reinterpret_cast<const std::uint8_t*>(line.data());
  };
  imaging::Plane<std::int16_t> quick(pixels, 3), exact(pixels, 3);
  for (int red = 0; red < 256; ++red) {
    std::memset(cr.data(), red, pixels);
    deep_cr.assign(pixels, 4 * red);
    media::to_linear_light({y.data(), cb.data(), cr.data(), pixels, 0, 8, full_range},
                           {quick[0], quick[1], quick[2]});
    media::to_linear_light(
        {bytes(deep_y), bytes(deep_cb), bytes(deep_cr), pixels, 0, 10, full_range},
        {exact[0], exact[1], exact[2]});
    INFO("Cr is " << red);
    REQUIRE(std::memcmp(quick[0], exact[0], 2 * quick.values.size()) == 0);
  }
}

TEST_CASE("a scene reads only the rows of footage that are looked at") {
  struct Counted : imaging::Footage {
    mutable int rows_read = 0;
    std::int64_t show(Time when) override { return when / 1ms; }
    Shape shape() const override { return {640, 480, 1}; }
    void read_row(int /*y*/, const std::array<std::int16_t*, 3>& out) const override {
      for (std::int16_t* colour : out) std::fill_n(colour, 640, 0);
      ++rows_read;
    }
  };
  const auto footage = std::make_shared<Counted>();
  const auto scene = imaging::scene_of_footage(footage)({320, 240, 4.0 / 3});
  for (int frame = 0; frame < 100; ++frame) scene->revision(frame * 1ms);
  CHECK(footage->rows_read == 0);
  // As a rolling shutter does, over three frames.
  for (int y = 0; y < 240; ++y)
    REQUIRE(scene->row(y, 100ms + y / 80 * 1ms)[1][7] == imaging::white_reflectance / 2);
  CHECK(footage->rows_read <= 480 + 2 * 2);
}
