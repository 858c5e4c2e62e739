// --video, --trace and --record.
#include <memory>

#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "sim/base/text.hpp"
#include "sim/host/live/live_video.hpp"
#include "sim/host/live/server.hpp"
#include "sim/host/os/descriptor.hpp"
#include "sim/scenario/recording/session_recorder.hpp"
#include "sim/scenario/scenario.hpp"
#include "sim/taps/recording.hpp"
#include "tools/camsim/live_feature.hpp"

namespace camsim::cli {
namespace {

class RecordingService : public Service {
 public:
  RecordingService(Simulation& simulation, const BoardOptions& options, const Path& path)
      : recorder_(simulation, options, path) {}

  bool drained() override { return recorder_.drained(); }
  void finish() override { recorder_.finish(); }

 private:
  scenario::SessionRecorder recorder_;
};

struct LiveTrace : Service {
  LiveTrace(Simulation& simulation, const Path& path, TracedSignals signals)
      : recording(simulation, path, std::move(signals)) {}
  void finish() override { recording.finish(); }

  Recording recording;
};

class OutputFeature : public LiveFeature {
 public:
  std::vector<Argument> arguments() override {
    return {
        {"--video", "FILE|-",
         "Send the picture to a .y4m, .bt656, .cvbs or .chroma file, or as Y4M to a pipe", &video_},
        {"--trace", "FILE", "Record the pins as a waveform", &trace_},
        {"--pins", "NAME,...", "Which pins --trace records; * and ? are wildcards", &pins_},
        {"--ignore", "NAME,...", "Which pins --trace leaves out", &ignore_},
        {"--record", "FILE", "Write the run as a scenario that replays it", &record_}};
  }

  std::vector<std::string> output_files() const override { return {video_, trace_, record_}; }

  void at_power_on(Server& server, const BoardOptions& options) override {
    if (video_ == "-" && trace_ == "-") fail("--video and --trace cannot both be -");
    if (!trace_.empty()) {
      server.add<LiveTrace>(server.simulation(), trace_, within("--pins", [&] {
                              return choose_signals(server.simulation().board(), names_in(pins_),
                                                    names_in(ignore_));
                            }));
    } else if (!pins_.empty() || !ignore_.empty()) {
      log_warning("--pins and --ignore are for a --trace, and there is none");
    }
    if (record_.empty()) return;
    if (!scenario::is_named_like_a_scenario(record_))
      fail("--record: a scenario's name ends in .yaml, unlike {}", quote(record_));
    server.add<RecordingService>(server.simulation(), options, record_);
  }

  void when_ready(Server& server) override {
    if (!video_.empty()) server.add<LiveVideo>(server.simulation(), server.loop(), video_);
  }

  Claim claim_on_standard_output() const override {
    if (video_ == "-") return Claim::sole;
    const bool by_name = is_link_to(video_, STDOUT_FILENO) || is_link_to(trace_, STDOUT_FILENO);
    return trace_ == "-" || by_name ? Claim::shared : Claim::none;
  }

 private:
  std::string video_;
  std::string trace_;
  std::vector<std::string> pins_;
  std::vector<std::string> ignore_;
  std::string record_;
};

}  // namespace

std::unique_ptr<LiveFeature> output_feature() { return std::make_unique<OutputFeature>(); }

}  // namespace camsim::cli
