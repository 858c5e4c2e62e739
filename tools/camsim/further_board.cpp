#include "tools/camsim/further_board.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>

#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "sim/base/stop.hpp"
#include "sim/base/text.hpp"

namespace camsim::cli {
namespace {

/// Reads `words` as the command line would. Returns whether -q is among them.
bool parse_arguments(Command& command, const std::vector<std::string>& words) {
  CLI::App parser;
  parser.set_help_flag();
  for (const Argument& argument : command.arguments()) {
    if (auto* const* flag = std::get_if<bool*>(&argument.target)) {
      parser.add_flag(argument.names, **flag);
      continue;
    }
    auto* const* one = std::get_if<std::string*>(&argument.target);
    CLI::Option* option = one != nullptr
                              ? parser.add_option(argument.names, **one)
                              : parser.add_option(argument.names, *std::get<2>(argument.target))
                                    ->allow_extra_args(false);
    if (argument.placeholder.starts_with('[')) option->expected(0, 1);
    option->type_name(argument.placeholder)->required(argument.required);
  }
  bool quiet = false;
  parser.add_flag("-q,--quiet", quiet);

  std::vector<std::string> options;
  for (const CLI::Option* option : parser.get_options()) {
    for (const std::string& name : option->get_lnames()) options.push_back("--" + name);
  }
  const auto dashes = std::ranges::find(words, "--");
  for (auto word = words.begin(); word != dashes; ++word) {
    const std::string option = word->substr(0, word->find('='));
    if (option.starts_with("--") && std::ranges::count(options, option) == 0)
      fail("{}", unknown_name("option", option, options));
  }
  try {
    parser.parse(std::vector<std::string>(std::make_reverse_iterator(dashes), words.rend()));
  } catch (const CLI::ParseError& error) {
    fail("{}; see --help", error.what());
  }
  command.take_verbatim({dashes + (dashes == words.end() ? 0 : 1), words.end()});
  return quiet;
}

}  // namespace

FurtherBoard::FurtherBoard(BoardGroup& group, const std::string& arguments, bool virtual_time)
    : option_("--and " + quote(arguments)), virtual_time_(virtual_time) {
  within(option_, [&] {
    const std::vector<std::string> words = take_fixed_names(quoted_words(arguments));
    for (const std::string& word : words) {
      if (word == "-" || word.ends_with("=-"))
        fail("standard output belongs to the command; give a file or a named pipe instead of -");
      if (virtual_time && (word == "--paused" || word.starts_with("--speed")))
        fail("with --virtual-time, --speed and --paused belong to the first board");
    }
    try {
      if (parse_arguments(*serve_, words)) serve_->silence();
      board_ = serve_->bring_up(group);
    } catch (const InputError& error) {
      throw_if_stopped();
      log(LogLevel::error, error.what());
      fail("that board did not start");
    }
  });
  const Server::Environment& variables = board_->server.environment();
  if (const auto page = variables.find("CAMSIM_WEB"); page != variables.end())
    log_info(fmt::format("{} is running: open {}", board_->simulation.board_name(), page->second));
}

std::vector<std::string> FurtherBoard::take_fixed_names(const std::vector<std::string>& words) {
  std::vector<std::string> others;
  for (auto word = words.begin(); word != words.end(); ++word) {
    if (*word == "--as") {
      if (++word == words.end()) fail("--as needs a name");
      fixed_names_.push_back(*word);
    } else if (word->starts_with("--as=")) {
      fixed_names_.push_back(word->substr(word->find('=') + 1));
    } else {
      others.push_back(*word);
    }
  }
  return others;
}

HostedBoard FurtherBoard::hosted() {
  return {local_link(board_->server,
                     virtual_time_ ? WhilePaused::transfers_wait : WhilePaused::transfers_run),
          fixed_names_};
}

int FurtherBoard::shut_down() {
  try {
    return serve_->shut_down(*board_, success);
  } catch (const InputError& error) {  // The other boards still have files to complete.
    log(LogLevel::error, error.what());
    return bad_input;
  }
}

}  // namespace camsim::cli
