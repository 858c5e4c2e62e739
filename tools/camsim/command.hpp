// How a subcommand declares its arguments. Only main.cpp includes the (large) parser library.
#pragma once

#include <functional>
#include <string>
#include <variant>
#include <vector>

namespace camsim::cli {

enum ExitStatus { success = 0, check_failed = 1, bad_input = 2 };

struct Argument {
  /// "--from" or "-o,--output" for an option, "BOARD" for a positional argument.
  std::string names;
  std::string placeholder;
  std::string help;
  std::variant<bool*, std::string*, std::vector<std::string>*> target;
  bool required = false;
};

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

/// "--pins A,B --pins C" as three names.
std::vector<std::string> names_in(const std::vector<std::string>& lists);

/// Writes a line of results, and fails if that cannot be done.
void print_line(std::string_view text);

}  // namespace camsim::cli
