// What stands in front of a camera and behind it, for rigs that have no kernel.
#pragma once

#include "models/imaging/colour_camera.hpp"
#include "tests/fuzz/support/case.hpp"

namespace camsim::fuzz {

/// What a detector might have seen, at no cost. The low four bits of `light` give the level, from
/// black to saturated, and the others the colour and the backlight.
imaging::FieldStatistics made_up_field(Byte light);

/// Any scene, in any light from darkness to the sun.
void dress_world(imaging::World& world, Draws& draws, Time now);

/// Takes the frames in one form, and checks that each is whole. Returns the handle.
int watch_frames(imaging::VideoOutput& video, imaging::VideoForm form, Time from, int& count);

struct Studio {
  /// A frame's last rows come a few lines after the second field.
  static constexpr int fields = 3;

  explicit Studio(Draws& draws);
  Studio(const Studio&) = delete;

  /// Gives the camera its pins up to `until`, or until it has made a frame.
  void play(Timeline& pins, imaging::ColourCamera& camera, Time until);
  /// Works out every pin, those at the pixel rate too, for the rest of the present line.
  void probe(Timeline& pins) const;

  imaging::World world;
  imaging::VideoOutput video;
  Time time{};
  int frames = 0;
};

}  // namespace camsim::fuzz
