#include "sim/simulation/board_arguments.hpp"

#include "sim/base/error.hpp"
#include "sim/base/numbers.hpp"
#include "sim/simulation/register_preset.hpp"

namespace camsim {

void BoardArguments::add_to(std::vector<Argument>& arguments) {
  arguments.insert(
      arguments.end(),
      {{"--set", "NAME=VALUE", "A pin or setting from power-on, or a register after it", &set_},
       {"--at", "TIME:NAME=VALUE", "The same at a later time", &at_},
       {"--stimulus", "FILE", "A waveform file that drives the inputs of the same names",
        &stimulus_},
       {"--eeprom", "FILE",
        "Keeps the EEPROM in this binary or Intel HEX image, created if missing", &eeprom_},
       {"--preset", "FILE", "An i2cdump listing that sets the registers after power-on", &preset_},
       {"--profile", "FILE", "YAML that corrects assumed values", &profile_},
       {"--seed", "N", "Chooses all that is random", &seed_}});
  stimulus_arguments_.add_to(arguments, "A pin, and the stimulus's signal that drives it");
}

BoardOptions BoardArguments::options_for(const std::string& board) const {
  BoardOptions options{
      .board = board, .stimulus = stimulus_, .profile = profile_, .eeprom = eeprom_};
  if (stimulus_.empty() && stimulus_arguments_.any())
    fail("--map, --rate and --threshold are for a --stimulus, and there is none");
  options.stimulus_request = {.map = stimulus_arguments_.map(),
                              .reading = stimulus_arguments_.reading()};
  options.seed = within("--seed", [&] { return parse_integer(seed_, 0, UINT32_MAX); });
  for (const std::string& text : set_)
    options.set.push_back(Assignment::parse(text, "--set " + text));
  for (const std::string& text : at_)
    options.at.push_back(TimedAssignment::parse(text, "--at " + text));
  if (!preset_.empty()) add_register_preset(preset_, options);
  return options;
}

}  // namespace camsim
