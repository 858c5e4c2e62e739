#include <memory>
#include <optional>

#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/progress.hpp"
#include "sim/base/stop.hpp"
#include "sim/media/square_pixels.hpp"
#include "sim/media/video_encoder.hpp"
#include "sim/taps/video_tap.hpp"
#include "tools/camsim/board_command.hpp"
#include "tools/camsim/commands.hpp"

namespace camsim::cli {
namespace {

class Capture : public BoardCommand {
 public:
  Capture()
      : BoardCommand({"capture", "Write a board's pictures to a file",
                      "camsim capture mb86s02 --set scene=patches -o patches.png\n"
                      "camsim capture cxd1261 --set scene=moving --frames 60 -o moving.y4m"}) {
    arguments_.insert(
        arguments_.end(),
        {{"--from", "TIME",
          "When to start; by default at once, or for a PNG once the camera has settled", &from_},
         {"--frames", "N", "How many; 1 by default. Several PNGs are numbered", &frames_},
         {"--square", "", "Resample the lines of a PNG or Y4M so that its pixels are square",
          &square_},
         {"-o,--output", "FILE",
          "A .png, .y4m, .bt656, .cvbs or .chroma file, or - for Y4M on standard output", &output_,
          true}});
  }

  int run() override {
    const Tick wanted = within("--frames", [&] { return parse_integer(frames_, 1, 100'000'000); });
    media::VideoEncoder encoder = media::VideoEncoder::for_file(output_);
    if (square_ && encoder.form() != imaging::planes_form)
      fail("--square: {} holds the camera's own samples; use a .png or .y4m file", output_);
    EnteredSimulation simulation(board_options());
    const Time start = !from_.empty()       ? time_option("--from", from_, simulation)
                       : encoder.is_still() ? simulation.board().settling_time()
                                            : Time();
    std::optional<AtomicFile> file;
    if (!encoder.is_still() || wanted == 1) file.emplace(output_);

    Progress progress("capturing");
    if (!simulation.run_unless_stopped(start, [&] { progress.show(0, to_string(now())); }))
      throw Interrupted();
    Tick count = 0;
    std::string bytes;
    take_frames(simulation, encoder.form(), [&](const imaging::Picture& picture) {
      bytes.clear();
      square_ ? encoder.encode(media::with_square_pixels(picture), bytes)
              : encoder.encode(picture, bytes);
      file ? file->write(bytes) : write_file(numbered(count + 1), bytes);
      progress.show(static_cast<double>(++count) / static_cast<double>(wanted));
      return count < wanted;
    });

    if (file && count > 0) file->commit();
    throw_if_stopped();
    if (count == 0)
      fail(
          "no whole frame came after {}: the camera has stopped or released its outputs, or its "
          "stimulus is too short",
          to_string(start));
    if (count < wanted) log_warning(fmt::format("the frames stopped after {}", count));
    return success;
  }

 private:
  Path numbered(Tick number) const {
    Path path = output_;
    return path.replace_filename(
        fmt::format("{}-{:04}{}", path.stem().string(), number, path.extension().string()));
  }

  std::string from_;
  std::string frames_ = "1";
  bool square_ = false;
  std::string output_;
};

}  // namespace

std::unique_ptr<Command> capture_command() { return std::make_unique<Capture>(); }

}  // namespace camsim::cli
