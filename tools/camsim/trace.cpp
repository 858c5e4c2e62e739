#include <memory>

#include "sim/base/error.hpp"
#include "sim/base/progress.hpp"
#include "sim/base/stop.hpp"
#include "sim/taps/recording.hpp"
#include "tools/camsim/board_command.hpp"
#include "tools/camsim/commands.hpp"

namespace camsim::cli {
namespace {

class Trace : public BoardCommand {
 public:
  Trace()
      : BoardCommand({"trace", "Write a board's pins to a waveform file",
                      "camsim trace cxd1261 --set ED2=0 --for 2fields -o shutter.vcd"}) {
    arguments_.insert(
        arguments_.end(),
        {{"--from", "TIME", "When to start; the file calls this time 0", &from_},
         {"--for", "TIME", "How long: ns, us, ms, s, clocks, lines, fields or frames", &length_,
          true},
         {"--pins", "NAME,...",
          "Only these, with * and ? as wildcards, or 'all'; by default all but the pixel-rate "
          "clocks",
          &pins_},
         {"--ignore", "NAME,...", "Not these", &ignore_},
         {"--timescale", "TIME", "The file's tick; 1ns by default", &timescale_},
         {"--tristate", "", "Write released outputs as z, not 1; for .vcd and .fst", &tristate_},
         {"-o,--output", "FILE",
          "A .vcd, .fst, .svg or .pulses file, or - for VCD on standard output", &output_, true}});
  }

  int run() override {
    const Time timescale = within("--timescale", [&] { return wave::parse_timescale(timescale_); });
    if (tristate_) within("--tristate", [&] { wave::require_tristate_format(output_); });
    EnteredSimulation simulation(board_options());
    const auto pins = within("--pins", [&] {
      return choose_signals(simulation.board(), names_in(pins_), names_in(ignore_));
    });
    const Time start = time_option("--from", from_, simulation);
    const Time end = start + time_option("--for", length_, simulation);
    if (end == start) fail("--for: the trace would be empty");

    Progress progress("tracing");
    const auto show = [&] { progress.show(to_seconds(now()) / to_seconds(end)); };
    if (!simulation.run_unless_stopped(start, show)) throw Interrupted();
    Recording recording(simulation, output_, pins, timescale,
                        tristate_ ? Recording::Released::as_z : Recording::Released::as_high);
    simulation.run_unless_stopped(end, show);
    recording.finish();  // Also when cut short: what there is makes a whole file.
    throw_if_stopped();
    return success;
  }

 private:
  std::string from_ = "0";
  std::string length_;
  std::vector<std::string> pins_;
  std::vector<std::string> ignore_;
  std::string timescale_ = "1ns";
  bool tristate_ = false;
  std::string output_;
};

}  // namespace

std::unique_ptr<Command> trace_command() { return std::make_unique<Trace>(); }

}  // namespace camsim::cli
