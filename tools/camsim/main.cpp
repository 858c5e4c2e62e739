#include <CLI/CLI.hpp>
#include <algorithm>
#include <csignal>
#include <memory>

#include "sim/base/error.hpp"
#include "sim/base/files.hpp"
#include "sim/base/log.hpp"
#include "sim/base/progress.hpp"
#include "sim/base/text.hpp"
#include "sim/host/os/signals.hpp"
#include "tools/camsim/commands.hpp"

namespace camsim::cli {
namespace {

void declare(CLI::App& parser, const Argument& argument) {
  CLI::Option* option = nullptr;
  if (auto* const* flag = std::get_if<bool*>(&argument.target)) {
    option = parser.add_flag(argument.names, **flag, argument.help);
  } else if (auto* const* one = std::get_if<std::string*>(&argument.target)) {
    option = parser.add_option(argument.names, **one, argument.help);
    if (argument.placeholder.starts_with('[')) option->expected(0, 1);
  } else {
    option = parser.add_option(argument.names, *std::get<2>(argument.target), argument.help);
    // A repeatable option takes one value each time, and leaves the next word alone.
    if (option->nonpositional()) option->allow_extra_args(false);
  }
  option->type_name(argument.placeholder)->required(argument.required);
}

void declare(CLI::App& parser, const Command& command, bool& quiet) {
  for (const Argument& argument : command.arguments()) declare(parser, argument);
  parser.add_flag("-q,--quiet", quiet, "Log nothing but errors");
}

/// CLI11 would only say that it did not expect the word.
void reject_unknown_options(const CLI::App& parser, const std::vector<std::string>& words) {
  std::vector<std::string> options;
  for (const CLI::Option* option : parser.get_options()) {
    for (const std::string& name : option->get_lnames()) options.push_back("--" + name);
  }
  for (const std::string& word : words) {
    if (word == "--") return;
    const std::string option = word.substr(0, word.find('='));
    if (option.starts_with("--") && std::ranges::count(options, option) == 0) {
      fail("{}", unknown_name("option", option, options));
    }
  }
}

void reject_unknown_words(const CLI::App& app, const std::vector<std::string>& words) {
  if (words.empty() || words[0].starts_with('-')) return;
  std::vector<std::string> names;
  for (const CLI::App* command : app.get_subcommands({})) names.push_back(command->get_name());
  if (std::ranges::count(names, words[0]) == 0)
    fail("{}", unknown_name("command", words[0], names));
  reject_unknown_options(*app.get_subcommand(words[0]), words);
}

/// Returns what follows "--", which belongs to somebody else and must not be interpreted at all.
std::vector<std::string> parse_up_to_dashes(CLI::App& parser,
                                            const std::vector<std::string>& words) {
  const auto dashes = std::ranges::find(words, "--");
  try {
    parser.parse(std::vector<std::string>(std::make_reverse_iterator(dashes), words.rend()));
  } catch (const CLI::Success&) {
    throw;
  } catch (const CLI::ParseError& error) {
    fail("{}; see --help", error.what());
  }
  return {dashes + (dashes == words.end() ? 0 : 1), words.end()};
}

int run_command_line(std::vector<std::string> words) {
  CLI::App app("A cycle-accurate virtual camera.", "camsim");
  app.set_version_flag("--version", "camsim " CAMSIM_VERSION);
  app.footer(
      "Example:\n  camsim exec mb86s02 -- sh -c 'i2cdetect -y $CAMSIM_I2C_BUS'\n\n"
      "'camsim COMMAND --help' says more.");
  app.require_subcommand(0, 1);

  if (!words.empty() && words[0] == "help") {
    words.erase(words.begin());
    words.emplace_back("--help");
  }
  const auto commands = all_commands();
  bool quiet = false;
  for (const auto& command : commands) {
    CLI::App& parser = *app.add_subcommand(command->help().name, command->help().summary);
    // Declaring the options of all would slow every start.
    if (std::ranges::count(words, command->help().name) == 0) continue;
    parser.footer("Example:\n  " + join(split(command->help().examples, "\n"), "\n  "));
    declare(parser, *command, quiet);
  }

  reject_unknown_words(app, words);
  std::vector<std::string> verbatim;
  try {
    verbatim = parse_up_to_dashes(app, words);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  }
  if (quiet) {
    set_log_level(LogLevel::error);
    Progress::silence();
  }
  for (const auto& command : commands) {
    if (!app.got_subcommand(command->help().name)) continue;
    command->take_verbatim(verbatim);
    return command->run();
  }
  fmt::print(stderr, "{}", app.help());
  return bad_input;
}

}  // namespace

bool parse_arguments(Command& command, const std::vector<std::string>& words) {
  CLI::App parser;
  parser.set_help_flag();
  bool quiet = false;
  declare(parser, command, quiet);
  reject_unknown_options(parser, words);
  command.take_verbatim(parse_up_to_dashes(parser, words));
  return quiet;
}

}  // namespace camsim::cli

int main(int argc, char* argv[]) {
  using namespace camsim;
  catch_stop_signals();
  try {
    return cli::run_command_line({argv + 1, argv + argc});
  } catch (const Interrupted&) {
    return 128 + (stop_requested() ? stop_request().signal : SIGPIPE);
  } catch (const std::exception& error) {
    if (stop_requested()) return 128 + stop_request().signal;
    log(LogLevel::error, error.what());
    return cli::bad_input;
  }
}

// SystemC's library has a main of its own, which ours hides, but which still needs this to link.
extern "C" int sc_main(int /*argc*/, char* /*argv*/[]) { return 1; }
