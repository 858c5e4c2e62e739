#pragma once

#include <map>

#include "sim/base/duration.hpp"
#include "sim/base/files.hpp"
#include "sim/boards/names.hpp"
#include "sim/wave/judge/request.hpp"

namespace camsim {

struct TimedAssignment {
  Duration time;
  Assignment assignment;
  std::string time_text = {};

  /// "TIME:NAME=VALUE"
  static TimedAssignment parse(std::string_view text, const std::string& where);
};

/// Everything that decides what a board does before any host talks to it.
struct BoardOptions {
  std::string board;
  std::vector<Assignment> set;
  std::vector<TimedAssignment> at;
  Path stimulus;
  Path profile;
  Path eeprom;
  /// False leaves the image as it is, whatever the board writes.
  bool keep_eeprom = true;
  std::uint64_t seed = 1;
  bool print_reports = true;
  /// Values for the constants that the profile leaves alone.
  std::map<std::string, int> constants = {};
  /// Its map, and how to read it.
  wave::Request stimulus_request = {};
};

}  // namespace camsim
