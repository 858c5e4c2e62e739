#include <memory>
#include <nlohmann/json.hpp>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/fit/pin_fit.hpp"
#include "sim/fit/report.hpp"
#include "tools/camsim/board_command.hpp"
#include "tools/camsim/commands.hpp"
#include "tools/camsim/waves/capture_arguments.hpp"

namespace camsim::cli {
namespace {

class Fit : public BoardCommand {
 public:
  Fit()
      : BoardCommand({"fit",
                      "Measure a capture of a real camera, and write the profile that fits it",
                      "camsim fit cxd1261 pins.sr --map HD=D0,VD=D1,XSG1=D2 -o camera.yaml"}) {
    // Here the options for reading a file are the capture's, so there can be no stimulus.
    std::erase_if(arguments_, [](const Argument& argument) {
      return has_name({"--stimulus", "--map", "--rate", "--threshold"}, argument.names);
    });
    arguments_.push_back(
        {"CAPTURE", "", "A VCD, .vcd.gz, FST, CSV, sigrok .sr or .pulses file", &capture_, true});
    reading_.add_to(arguments_, "A pin, and the capture's channel that has it");
    arguments_.insert(
        arguments_.end(),
        {{"--tolerance", "TIME",
          "How far an edge may be from its clock; a quarter clock by default", &tolerance_},
         {"--json", "", "For programs", &json_},
         {"-o,--output", "FILE", "The profile to write; it keeps what --profile has", &output_}});
  }

  int run() override {
    fit::PinFitOptions options{board_options(), capture_, reading_.request()};
    if (!tolerance_.empty())
      options.tolerance = within("--tolerance", [&] { return Duration(tolerance_); });
    if (!output_.empty() && is_same_place(output_, capture_))
      fail("-o: the profile would replace the capture");
    if (output_ == "-") fail("-o: standard output has the report; name a file");

    fit::Findings findings;
    if (!fit::fit_pins(options, findings))
      fail("{} has nothing to fit\n  {}", capture_, join(findings.notes, "\n  "));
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
  std::string capture_;
  CaptureArguments reading_;
  std::string tolerance_;
  bool json_ = false;
  std::string output_;
};

}  // namespace

std::unique_ptr<Command> fit_command() { return std::make_unique<Fit>(); }

}  // namespace camsim::cli
