#include "tools/camsim/waves/wave_command.hpp"

#include <nlohmann/json.hpp>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace camsim::cli {
namespace {

/// A channel's name can have blanks, so only commas divide them.
std::vector<std::string> patterns_in(const std::vector<std::string>& lists) {
  std::vector<std::string> patterns;
  for (const std::string& part : split(join(lists, ","), ",")) patterns.emplace_back(trim(part));
  return patterns;
}

}  // namespace

WaveCommand::WaveCommand(Help help, std::string file_name) : Command(std::move(help)) {
  arguments_ = {
      {std::move(file_name), "", "A VCD, .vcd.gz, FST, CSV, sigrok .sr or .pulses file", &file_,
       true},
      {"--pins", "NAME,...", "Only these pins, vectors or scopes; * and ? are wildcards", &pins_},
      {"--ignore", "NAME,...", "Not these", &ignore_},
      {"--from", "TIME", "Pass over what comes before, such as a reset", &from_},
      {"--to", "TIME", "Pass over what comes after", &to_},
      {"--json", "", "For programs, with times in seconds", &json_}};
  reading_.add_to(arguments_, "Two names for one pin");
}

wave::Request WaveCommand::request() const {
  wave::Request request{reading_.map(), patterns_in(pins_), patterns_in(ignore_)};
  if (!from_.empty()) request.from = within("--from", [&] { return Duration(from_); });
  if (!to_.empty()) request.to = within("--to", [&] { return Duration(to_); });
  request.reading = reading_.reading();
  return request;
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
