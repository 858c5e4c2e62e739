#include "sim/wave/judge/request_arguments.hpp"

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {
namespace {

/// A channel's name can have blanks, so only commas divide them.
std::vector<std::string> patterns_in(const std::vector<std::string>& lists) {
  std::vector<std::string> patterns;
  for (const std::string& part : split(join(lists, ","), ",")) patterns.emplace_back(trim(part));
  return patterns;
}

}  // namespace

void RequestArguments::add_to(std::vector<Argument>& arguments, const std::string& map_help) {
  arguments.insert(
      arguments.end(),
      {{"--pins", "NAME,...", "Only these pins, vectors or scopes; * and ? are wildcards", &pins_},
       {"--ignore", "NAME,...", "Not these", &ignore_},
       {"--from", "TIME", "Pass over what comes before, such as a reset", &from_},
       {"--to", "TIME", "Pass over what comes after", &to_}});
  reading_.add_to(arguments, map_help);
}

Request RequestArguments::request() const {
  Request request{reading_.map(), patterns_in(pins_), patterns_in(ignore_)};
  if (!from_.empty()) request.from = within("--from", [&] { return Duration(from_); });
  if (!to_.empty()) request.to = within("--to", [&] { return Duration(to_); });
  request.reading = reading_.reading();
  return request;
}

}  // namespace camsim::wave
