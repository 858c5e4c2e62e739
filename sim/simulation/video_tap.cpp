#include "sim/simulation/video_tap.hpp"

#include <functional>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/stop.hpp"

namespace camsim {

VideoTap::VideoTap(Simulation& simulation, imaging::VideoForm form, imaging::VideoOutput::Sink sink)
    : board_(simulation.board()) {
  if ((board_.video_forms() & form) == 0) {
    fail("the board {} has no {} output", simulation.board_name(),
         form == imaging::planes_form   ? "video"
         : form == imaging::stream_form ? "digital"
                                        : "composite");
  }
  board_.catch_up();
  // A time in frames is rounded, and may land a moment after the frame's start.
  handle_ = board_.description().video->output->add(form, now() - 1ns, std::move(sink));
}

bool take_frames(Simulation& simulation, imaging::VideoForm form,
                 const std::function<bool(const imaging::Picture&)>& take) {
  bool wanted = true;
  Time last_frame = now();
  // Outside the kernel, where `take` may throw.
  std::vector<imaging::Picture> arrived;
  std::size_t count = 0;
  const VideoTap tap(simulation, form, [&](const imaging::Picture& picture) {
    arrived.resize(std::max(arrived.size(), count + 1));
    arrived[count++] = picture;
  });
  while (wanted && now() - last_frame < longest_wait_for_frame && !stop_requested()) {
    simulation.run_until(now() + 1ms);
    simulation.board().catch_up();
    for (const imaging::Picture& picture : std::span(arrived).first(std::exchange(count, 0))) {
      wanted = wanted && take(picture);
      last_frame = now();
    }
  }
  return !wanted;
}

}  // namespace camsim
