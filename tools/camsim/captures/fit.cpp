#include <memory>
#include <nlohmann/json.hpp>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/fit/pin_fit.hpp"
#include "sim/fit/replies/reply_fit.hpp"
#include "sim/fit/report.hpp"
#include "sim/wave/judge/request_arguments.hpp"
#include "tools/camsim/captures/capture_command.hpp"
#include "tools/camsim/commands.hpp"

namespace camsim::cli {
namespace {

class Fit : public CaptureCommand {
 public:
  Fit()
      : CaptureCommand({"fit",
                        "Measure a capture of a real camera, and write the profile that fits it",
                        "camsim fit cxd1261 pins.sr --map HD=D0,VD=D1,XSG1=D2 -o camera.yaml"}) {
    reading_.add_to(arguments_, "A pin, and the capture's channel that has it");
    arguments_.insert(
        arguments_.end(),
        {{"--tolerance", "TIME",
          "How far an edge may be from its clock; a quarter clock by default", &tolerance_},
         {"--json", "", "For programs", &json_},
         {"-o,--output", "FILE", "The profile to write; it keeps what --profile has", &output_}});
  }

  int run() override {
    if (!output_.empty()) within("-o", [&] { require_other_file(output_); });
    const traffic::ReplayOptions options = replay_options();
    const fit::Findings findings = measure(options);
    if (!output_.empty()) write_file(output_, fit::profile_text(findings, options.board.profile));
    if (json_) {
      print_line(
          fit::to_json(findings).dump(2, ' ', true, nlohmann::json::error_handler_t::replace));
    } else {
      for (const std::string& line : fit::report_lines(findings)) print_line(line);
    }
    return findings.all_explained() ? success : check_failed;
  }

 private:
  /// A capture may have the timing pins, the bus or both.
  fit::Findings measure(const traffic::ReplayOptions& options) const {
    fit::PinFitOptions pins{options.board, files_.front(), reading_.request()};
    if (!tolerance_.empty())
      pins.tolerance = within("--tolerance", [&] { return Duration(tolerance_); });
    const traffic::Probing probing(options.board);
    std::unique_ptr<traffic::Capture> bus;
    std::string why_no_bus;
    try {
      if (probing.has_bus()) bus = open_bus(probing, pins.request);
    } catch (const InputError& error) {
      why_no_bus = error.what();
    }

    fit::Findings findings{.capture = files_.front()};
    const bool has_traffic = bus && bus->bus() != traffic::Capture::Bus::none;
    bool judged = false;
    try {
      if (!bus || bus->is_waveform()) judged = fit::fit_pins(pins, findings);
    } catch (const InputError& error) {
      if (!has_traffic && !why_no_bus.empty() && why_no_bus != error.what())
        fail("for the timing: {}\nfor the replies: {}", error.what(), why_no_bus);
      if (!has_traffic) throw;
      findings.notes.push_back(fmt::format("not judged: the timing: {}", error.what()));
    }
    if (has_traffic && fit::fit_replies(*bus, probing, options, findings)) return findings;
    if (probing.has_bus())
      findings.notes.emplace_back("not judged: the replies, as the capture has none");
    if (!judged) fail("{} has nothing to fit\n  {}", files_.front(), join(findings.notes, "\n  "));
    return findings;
  }

  wave::RequestArguments reading_;
  std::string tolerance_;
  bool json_ = false;
  std::string output_;
};

}  // namespace

std::unique_ptr<Command> fit_command() { return std::make_unique<Fit>(); }

}  // namespace camsim::cli
