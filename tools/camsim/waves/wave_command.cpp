#include "tools/camsim/waves/wave_command.hpp"

#include <nlohmann/json.hpp>

namespace camsim::cli {

WaveCommand::WaveCommand(Help help, std::string file_name) : Command(std::move(help)) {
  arguments_ = {{std::move(file_name), "", "A VCD, .vcd.gz, FST, CSV, sigrok .sr or .pulses file",
                 &file_, true},
                {"--json", "", "For programs, with times in seconds", &json_}};
  reading_.add_to(arguments_, "Two names for one pin");
}

void WaveCommand::offer_all() {
  arguments_.push_back({"--all", "", "Print every pin, however many there are", &all_});
}

std::size_t WaveCommand::rows_to_show(std::size_t count) const {
  // No board has more pins than this, so a board's own trace is never cut.
  constexpr std::size_t most_whole = 64;
  constexpr std::size_t screenful = 24;
  return all_ || count <= most_whole ? count : screenful;
}

void WaveCommand::print_json(const nlohmann::ordered_json& value) {
  print_line(value.dump(2, ' ', true, nlohmann::ordered_json::error_handler_t::replace));
}

}  // namespace camsim::cli
