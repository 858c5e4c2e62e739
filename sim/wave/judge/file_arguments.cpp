#include "sim/wave/judge/file_arguments.hpp"

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {

void FileArguments::add_to(std::vector<Argument>& arguments, const std::string& map_help) {
  arguments.insert(
      arguments.end(),
      {{"--map", "A=B", map_help + "; A=!B inverts", &map_},
       {"--rate", "HZ", "The sample rate of a capture that counts samples, such as 100MHz", &rate_},
       {"--threshold", "VOLTS", "Turns analogue channels into levels: 1.5V, or 0.8V:2V",
        &threshold_}});
}

std::vector<Mapping> FileArguments::map() const {
  return within("--map", [&] { return Mapping::parse_all(join(map_, ",")); });
}

ReadOptions FileArguments::reading() const {
  ReadOptions options;
  if (!rate_.empty()) options.rate = within("--rate", [&] { return parse_rate(rate_); });
  if (!threshold_.empty())
    options.threshold = within("--threshold", [&] { return Threshold::parse(threshold_); });
  return options;
}

}  // namespace camsim::wave
