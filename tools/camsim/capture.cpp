#include <memory>
#include <optional>

#include "models/imaging/output/sensor_frame.hpp"
#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/progress.hpp"
#include "sim/base/stop.hpp"
#include "sim/base/text.hpp"
#include "sim/media/square_pixels.hpp"
#include "sim/media/video_encoder.hpp"
#include "sim/simulation/strictness.hpp"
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
                      "camsim capture cxd1261 --set scene=moving --frames 60 -o moving.y4m\n"
                      "camsim capture ccd --set sensor=kaf-1603 --stimulus dump.fst -o raw.fits"}) {
    arguments_.insert(
        arguments_.end(),
        {{"--from", "TIME",
          "When to start; by default at once, or for a PNG once the camera has settled", &from_},
         {"--frames", "N|all",
          "How many; by default 1, or of a lone CCD the last. Several stills are numbered",
          &frames_},
         {"--square", "", "Resample the lines of a PNG or Y4M so that its pixels are square",
          &square_},
         {"-o,--output", "FILE",
          "A .png, .y4m, .bt656, .cvbs, .chroma, .fits, .tiff or .pgm file, or - for Y4M on "
          "standard output",
          &output_, true}});
    strictness_.add_to(arguments_);
  }

  int run() override {
    wanted_ = frames_.empty() ? 1
              : frames_ == "all"
                  ? most_frames
                  : within("--frames", [&] { return parse_integer(frames_, 1, most_frames); });
    encoder_ = media::VideoEncoder::for_file(output_);
    if (square_ && encoder_->form() != imaging::planes_form)
      fail("--square: {} holds the camera's own samples; use a .png or .y4m file", output_);
    strictness_.choose_allowed(board_);
    EnteredSimulation simulation(board_options());
    const bool is_driven = simulation.board().description().driven.has_value();
    if (frames_ == "all" && !is_driven) fail("--frames: the frames of {} never end", board_);
    const Time start = !from_.empty()         ? time_option("--from", from_, simulation)
                       : encoder_->is_still() ? simulation.board().settling_time()
                                              : Time();
    if (!encoder_->is_still() || wanted_ == 1) file_.emplace(output_);
    // A write to a pipe may wait for ever, and only this thread hears Ctrl-C.
    std::error_code unreachable;
    const auto old = status(Path(output_), unreachable);
    if (file_ && wanted_ > 1 && output_ != "-" && (!exists(old) || is_regular_file(old)))
      writer_ = platform().side_work();

    progress_.emplace("capturing");
    if (!simulation.run_unless_stopped(start, [&] { progress_->show(0, to_string(now())); }))
      throw Interrupted();
    const std::string cause =
        is_driven ? take_from_pulses(simulation) : take_from_camera(simulation);
    if (writer_) writer_->finish();
    progress_.reset();

    if (file_ && count_ > 0) file_->commit();
    throw_if_stopped();
    if (count_ == 0 && is_driven) fail("there is no frame: {}", cause);
    if (count_ == 0) fail("no whole frame came after {}: {}", to_string(start), cause);
    if (count_ < wanted_ && frames_ != "all")
      log_warning(fmt::format("the frames stopped after {}", count_));
    return judge(simulation.reports());
  }

 private:
  static constexpr Tick most_frames = 100'000'000;

  /// Returns whether more are wanted.
  bool write(const imaging::Picture& picture) {
    bytes_.clear();
    square_ ? encoder_->encode(media::with_square_pixels(picture), bytes_)
            : encoder_->encode(picture, bytes_);
    if (writer_) {
      writer_->finish();
      std::swap(bytes_, being_written_);
      writer_->start([this] { return file_->write(being_written_), false; });
    } else {
      file_ ? file_->write(bytes_) : write_file(numbered(count_ + 1), bytes_);
    }
    progress_->show(static_cast<double>(++count_) / static_cast<double>(wanted_));
    return count_ < wanted_;
  }

  /// This and the next return why there may have been no frame.
  std::string take_from_camera(Simulation& simulation) {
    take_frames(simulation, encoder_->form(), std::bind_front(&Capture::write, this));
    return "the camera has stopped or released its outputs, or its stimulus is too short";
  }

  std::string take_from_pulses(Simulation& simulation) {
    if (simulation.next_plan() == never && from_.empty())
      fail("{} has no pulses of its own; give it a --stimulus", board_);
    // The first frames of a dump are often those of a flush, or of power-on.
    const bool wants_last = frames_.empty() && from_.empty();
    const auto is_whole = [](const imaging::Picture& picture) {
      return !picture.codes || !picture.codes->is_cut_short;
    };
    const auto write_numbered = [&](const imaging::Picture& picture, Tick number) {
      if (!is_whole(picture))
        log_warning(fmt::format(
            "frame {} lacks its last rows: it is a subframe, or the pulses end or stop early",
            number));
      return write(picture);
    };
    std::optional<imaging::Picture> last;
    Tick seen = 0, number = 0;
    const auto take = [&](const imaging::Picture& picture) {
      ++seen;
      if (wants_last && last && !is_whole(picture) && is_whole(*last)) return true;
      if (wants_last) return last = picture, number = seen, true;
      encoder_->forgive_gap();
      return write_numbered(picture, seen);
    };
    const std::string cause = take_driven_frames(simulation, encoder_->form(), take,
                                                 [&] { progress_->show(0, to_string(now())); });
    if (last && !stop_requested()) {
      if (seen > 1)
        log_info(fmt::format("this is frame {} of {}; --frames all gives each", number, seen));
      write_numbered(*last, number);
    }
    return cause.empty() ? "the stimulus has no frame that begins so late" : cause;
  }

  int judge(const ReportLog& reports) const {
    std::vector<std::string> broken;
    for (const auto& [rule, times] : reports.counts()) {
      if (strictness_.forbids(rule)) broken.emplace_back(rule);
    }
    if (broken.empty()) return success;
    log(LogLevel::error, "--strict: the pulses broke " + join(broken, ", "));
    return check_failed;
  }

  Path numbered(Tick number) const {
    Path path = output_;
    return path.replace_filename(
        fmt::format("{}-{:04}{}", path.stem().string(), number, path.extension().string()));
  }

  std::string from_;
  std::string frames_;
  bool square_ = false;
  std::string output_;
  Strictness strictness_;

  std::optional<media::VideoEncoder> encoder_;
  std::optional<AtomicFile> file_;
  std::optional<Progress> progress_;
  std::string bytes_, being_written_;
  Tick wanted_ = 1;
  Tick count_ = 0;
  std::unique_ptr<Platform::SideWork> writer_;  // Last, so that its job ends first.
};

}  // namespace

std::unique_ptr<Command> capture_command() { return std::make_unique<Capture>(); }

}  // namespace camsim::cli
