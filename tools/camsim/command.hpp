// A subcommand. Only main.cpp includes the (large) parser library.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "sim/base/arguments.hpp"

namespace camsim::cli {

enum ExitStatus { success = 0, check_failed = 1, bad_input = 2 };

class Command {
 public:
  struct Help {
    std::string name;
    std::string summary;
    std::string examples;
  };

  virtual ~Command() = default;
  virtual int run() = 0;

  /// The words after "--" go, as they are, to the command's list of positional arguments.
  void take_verbatim(const std::vector<std::string>& words);

  const Help& help() const { return help_; }
  const std::vector<Argument>& arguments() const { return arguments_; }

 protected:
  explicit Command(Help help) : help_(std::move(help)) {}

  std::vector<Argument> arguments_;

 private:
  Help help_;
};

/// Reads `words` into the command's arguments, as if they followed its name on the command line.
/// Returns whether -q is among them.
bool parse_arguments(Command& command, const std::vector<std::string>& words);

/// Writes a line of results, and fails if that cannot be done.
void print_line(std::string_view text);

}  // namespace camsim::cli
