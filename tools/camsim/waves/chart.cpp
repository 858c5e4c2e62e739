#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/chart/dump_chart.hpp"
#include "sim/wave/report/dimensions.hpp"
#include "tools/camsim/commands.hpp"
#include "tools/camsim/waves/wave_command.hpp"

namespace camsim::cli {
namespace {

class ChartCommand : public WaveCommand {
 public:
  ChartCommand()
      : WaveCommand({"chart", "Draw a stretch of a waveform, as SVG or as WaveDrom's JSON",
                     "camsim chart bench.vcd --pins clk,cs_n,data --from 2us --to 3us -o read.svg"},
                    "FILE") {
    // The result is a picture, so there is nothing for --json to print.
    std::erase_if(arguments_, [](const Argument& argument) { return argument.names == "--json"; });
    arguments_.insert(
        arguments_.end(),
        {{"--title", "TEXT", "A heading above the chart", &options_.title},
         {"--bits", "", "Give each bit of a vector a row", &options_.splits_vectors},
         {"--no-widths", "", "Do not dimension the pulses' widths and periods", &no_widths_},
         {"--dimension", "WHAT", "Dimension 'A falls to B rises', 'A high' or 'A rises'",
          &dimensions_},
         {"--rules", "FILE|NAME", "Dimension the worst case of each of these timing rules",
          &rules_},
         {"--format", "svg|json", "The format, where the output's name does not say", &format_},
         {"-o,--output", "FILE", "A .svg or .json file, or - for standard output", &output_,
          true}});
  }

  int run() override {
    const bool is_svg = wants_svg();
    std::error_code missing;
    if (std::filesystem::equivalent(file_, output_, missing))
      fail("{} is the waveform itself; give the chart another name", output_);
    options_.dimensions_pulses = !no_widths_;
    if (!dimensions_.empty() || !rules_.empty())
      options_.annotate = wave::dimensioning(file_, request(), dimensions_, rules_);
    // Opened first, so that a bad path fails before a long dump is read.
    AtomicFile output(output_);
    const wave::Chart chart = wave::chart_of_dump(file_, request(), options_);
    output.write(is_svg ? chart.to_svg() : within(file_, [&] { return chart.to_wavedrom(); }));
    output.commit();
    return success;
  }

 private:
  bool wants_svg() const {
    const std::string format = format_.empty() ? extension_of(output_) : format_;
    if (format.empty()) fail("-o {} names no format; add --format svg or --format json", output_);
    return within(format_.empty() ? output_ : "--format", [&] {
             return choose("format", format, {"svg", "json"});
           }) == 0;
  }

  wave::ChartOptions options_;
  bool no_widths_ = false;
  std::vector<std::string> dimensions_;
  std::vector<std::string> rules_;
  std::string format_;
  std::string output_;
};

}  // namespace

std::unique_ptr<Command> chart_command() { return std::make_unique<ChartCommand>(); }

}  // namespace camsim::cli
