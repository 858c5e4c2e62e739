#include "sim/simulation/board_options.hpp"

#include "sim/base/error.hpp"

namespace camsim {

TimedAssignment TimedAssignment::parse(std::string_view text, const std::string& where) {
  const auto colon = text.find(':');
  if (colon == std::string_view::npos) fail("{}: expected TIME:NAME=VALUE", where);
  return {within(where, [&] { return Duration(text.substr(0, colon)); }),
          Assignment::parse(text.substr(colon + 1), where), std::string(text.substr(0, colon))};
}

}  // namespace camsim
