// The arguments that diff, measure and check share.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "sim/wave/judge/request_arguments.hpp"
#include "tools/camsim/command.hpp"

namespace camsim::cli {

class WaveCommand : public Command {
 protected:
  WaveCommand(Help help, std::string file_name);

  wave::Request request() const { return reading_.request(); }

  /// Adds --all.
  void offer_all();
  /// How many of `count` rows to print: a screenful if they are many.
  std::size_t rows_to_show(std::size_t count) const;

  static void print_json(const nlohmann::ordered_json& value);

  std::string file_;
  bool json_ = false;

 private:
  wave::RequestArguments reading_;
  bool all_ = false;
};

}  // namespace camsim::cli
