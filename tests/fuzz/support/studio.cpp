#include "tests/fuzz/support/studio.hpp"

#include <algorithm>
#include <cmath>

namespace camsim::fuzz {

using namespace imaging;

FieldStatistics made_up_field(Byte light) {
  const double level = light % 16 == 0 ? 0 : std::exp2(light % 16 - 14);
  const bool backlit = light >= 0x80;
  FieldStatistics field;
  for (int row = 0; row < detector_grid; ++row)
    field.luma[row].fill(backlit && row > 4 ? level / 16 : level);
  constexpr double casts[][3] = {{1, 1, 1}, {0.8, 1, 0.46}, {0.4, 1, 0.86}, {1.1, 1, 0.35},
                                 {1, 0, 0}, {0, 1, 0},      {0, 0, 1},      {0, 0, 0}};
  for (int n = 0; n < 3; ++n) field.primaries[n] = 1e7 * level * casts[light >> 4 & 7][n];
  field.share_in_range = level > 0 ? 1 : 0;
  field.contrast = level * level / (backlit ? 10 : 1000);
  return field;
}

void dress_world(World& world, Draws& draws, Time now) {
  constexpr double levels[] = {0, 5, 500, 2000, 1e5, 1e7};
  constexpr double colours[] = {1000, 3200, 6500, 40'000};
  Lighting lighting = world.light.lighting();
  lighting.lux = levels[draws.below(std::size(levels))];
  lighting.kelvin = colours[draws.below(std::size(colours))];
  world.light.change(now, lighting);
  world.set_scene(built_in_scene(draws.below(built_in_scene_names().size())));
}

int watch_frames(VideoOutput& video, VideoForm form, Time from, int& count) {
  return video.add(form, from, [&count](const Picture& picture) {
    require(std::ssize(picture.y.values) == picture.y.width * picture.y.height &&
                picture.cb.values.size() == picture.cr.values.size(),
            "a frame is whole");
    ++count;
  });
}

Studio::Studio(Draws& draws) : world({.f_number = 1.8}, ccd_wavelengths, 1) {
  dress_world(world, draws, time);
  constexpr VideoForm forms[] = {planes_form, planes_form, stream_form, composite_form};
  watch_frames(video, forms[draws.below(std::size(forms))], time, frames);
}

void Studio::play(Timeline& pins, ColourCamera& camera, Time until) {
  std::vector<Sample> samples;
  while (time < until && frames == 0) {
    const Time end = std::min(pins.advance(time), until);
    require(end > time, "time moves on");
    samples.clear();
    pins.render(time, end, ColourCamera::pins, samples);
    camera.take(samples);
    time = end;
  }
  pins.advance(time);
}

void Studio::probe(Timeline& pins) const {
  std::vector<Sample> samples;
  pins.render(time, pins.advance(time), ~PinMask{0}, samples);
  require(std::ranges::is_sorted(samples, {}, &Sample::at), "edges come in the order of time");
}

}  // namespace camsim::fuzz
