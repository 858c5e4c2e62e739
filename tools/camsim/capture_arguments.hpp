// The options that say how to read a capture of a bus, besides --map, --rate and --threshold.
#pragma once

#include "sim/base/arguments.hpp"
#include "sim/traffic/captures/capture.hpp"

namespace camsim::cli {

class CaptureArguments {
 public:
  void add_to(std::vector<Argument>& arguments);
  traffic::CaptureOptions options(const wave::Request& request) const;

 private:
  std::string baud_;
  std::string word_;
  std::string device_;
  std::string glitch_;
};

}  // namespace camsim::cli
