// The options that say how to read a waveform file, and which part of it counts.
#pragma once

#include "sim/wave/judge/file_arguments.hpp"

namespace camsim::wave {

class RequestArguments {
 public:
  void add_to(std::vector<Argument>& arguments, const std::string& map_help);
  Request request() const;

 private:
  FileArguments reading_;
  std::vector<std::string> pins_;
  std::vector<std::string> ignore_;
  std::string from_;
  std::string to_;
};

}  // namespace camsim::wave
