#pragma once

#include "sim/base/arguments.hpp"
#include "sim/wave/judge/request.hpp"

namespace camsim::wave {

/// --map, --rate and --threshold, which also serve a stimulus.
class FileArguments {
 public:
  void add_to(std::vector<Argument>& arguments, const std::string& map_help);

  bool any() const { return !map_.empty() || !rate_.empty() || !threshold_.empty(); }
  std::vector<Mapping> map() const;
  ReadOptions reading() const;

 private:
  std::vector<std::string> map_;
  std::string rate_;
  std::string threshold_;
};

}  // namespace camsim::wave
