// The options that set a board up, wherever it runs.
#pragma once

#include "sim/simulation/board_options.hpp"
#include "sim/wave/judge/file_arguments.hpp"

namespace camsim {

class BoardArguments {
 public:
  void add_to(std::vector<Argument>& arguments);
  BoardOptions options_for(const std::string& board) const;

 private:
  std::vector<std::string> set_;
  std::vector<std::string> at_;
  std::string stimulus_;
  wave::FileArguments stimulus_arguments_;
  std::string eeprom_;
  std::string preset_;
  std::string profile_;
  std::string seed_ = "1";
};

}  // namespace camsim
