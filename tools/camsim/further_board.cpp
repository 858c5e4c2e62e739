#include "tools/camsim/further_board.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <optional>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/stop.hpp"
#include "sim/base/text.hpp"
#include "sim/host/control/control_client.hpp"
#include "tools/camsim/command.hpp"

namespace camsim::cli {
FurtherBoard::FurtherBoard(const std::string& arguments, bool shares_clock)
    : arguments_("--and " + quote(arguments)) {
  within(arguments_, [&] {
    const std::vector<std::string> given = quoted_words(arguments);
    std::vector<std::string> words{"serve"};
    for (auto word = given.begin(); word != given.end(); ++word) {
      if (*word == "--as") {
        if (++word == given.end()) fail("--as needs a name");
        guest_.fixed_names.push_back(*word);
      } else if (word->starts_with("--as=")) {
        guest_.fixed_names.push_back(word->substr(word->find('=') + 1));
      } else if (*word == "-" || word->ends_with("=-")) {
        fail("standard output belongs to the command; give a file or a named pipe instead of -");
      } else {
        words.push_back(*word);
      }
    }
    if (shares_clock) {
      const auto sets_pace = [](const std::string& word) {
        return word == "--paused" || word.starts_with("--speed");
      };
      if (std::ranges::any_of(words, sets_pace))
        fail("with --virtual-time, --speed and --paused belong to the first board");
      words.emplace_back("--paused");
    }
    child_.emplace(std::move(words), ChildCamsim::Files::shared);
    const std::optional<Path> socket = child_->await_control_socket();
    if (!socket) fail("that board did not start");
    guest_.socket = *socket;
  });
}

int FurtherBoard::finish() {
  if (child_->has_ended()) fail("{}: that board ended before the command did", arguments_);
  if (stop_requested()) return child_->stop().value_or(bad_input);
  ControlClient board(guest_.socket);
  if (board.call({{"call", "info"}}).at("environment").contains("CAMSIM_SERIAL")) {
    board.call({{"call", "wait"}, {"time", "1 ms"}});
    board.call({{"call", "serial"}, {"within", "100 s"}});
    board.call({{"call", "wait"}, {"time", "3 fields"}});
  }
  return child_->stop().value_or(bad_input);
}

}  // namespace camsim::cli
