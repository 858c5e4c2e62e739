// The base of every command that takes a BOARD.
#pragma once

#include "sim/simulation/board_options.hpp"
#include "tools/camsim/wave_command.hpp"

namespace camsim {
class Simulation;
}

namespace camsim::cli {

class BoardCommand : public Command {
 protected:
  explicit BoardCommand(Help help);

  BoardOptions board_options() const;

  static Time time_option(std::string_view option, const std::string& text, Simulation& simulation);

  std::string board_;

 private:
  std::vector<std::string> set_;
  std::vector<std::string> at_;
  std::string stimulus_;
  WaveFileArguments stimulus_arguments_;
  std::string eeprom_;
  std::string preset_;
  std::string profile_;
  std::string seed_ = "1";
};

}  // namespace camsim::cli
