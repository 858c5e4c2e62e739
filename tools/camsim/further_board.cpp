#include "tools/camsim/further_board.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include <csignal>
#include <nlohmann/json.hpp>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/signals.hpp"
#include "sim/base/text.hpp"
#include "sim/host/control_client.hpp"
#include "tools/camsim/command.hpp"

namespace camsim::cli {
namespace {

/// Splits at blanks, except between single or double quotes.
std::vector<std::string> quoted_words(std::string_view text) {
  std::vector<std::string> words;
  bool in_word = false;
  char open_quote = 0;
  for (const char letter : text) {
    if (open_quote == 0 && std::isspace(static_cast<unsigned char>(letter)) != 0) {
      in_word = false;
      continue;
    }
    if (!std::exchange(in_word, true)) words.emplace_back();
    if (letter == open_quote) {
      open_quote = 0;
    } else if (open_quote == 0 && (letter == '"' || letter == '\'')) {
      open_quote = letter;
    } else {
      words.back() += letter;
    }
  }
  if (open_quote != 0) fail("a quote is not closed");
  return words;
}

}  // namespace

FurtherBoard::FurtherBoard(const std::string& arguments) : arguments_("--and " + quote(arguments)) {
  within(arguments_, [&] {
    const std::vector<std::string> given = quoted_words(arguments);
    std::vector<std::string> words{"camsim", "serve"};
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
    start(std::move(words));
    if (await_socket()) return;
    stop();
    fail("that board did not start");
  });
}

void FurtherBoard::start(std::vector<std::string> words) {
  int ends[2] = {-1, -1};
  if (pipe2(ends, O_CLOEXEC) != 0) fail_errno("cannot make a pipe");
  output_ = Descriptor(ends[0]);
  const Descriptor theirs(ends[1]);
  pid_ = fork();
  if (pid_ < 0) fail_errno("cannot start a process");
  if (pid_ > 0) return;

  restore_signals();
  setsid();  // Ctrl-C is for the command, which may still want the board while it tidies up.
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  dup2(theirs.get(), STDOUT_FILENO);
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  std::error_code error;
  execv(std::filesystem::read_symlink("/proc/self/exe", error).c_str(), pointers.data());
  _exit(bad_input);
}

bool FurtherBoard::await_socket() {
  constexpr std::string_view variable = "CAMSIM_CONTROL=";
  std::string line;
  for (char letter = 0; read(output_.get(), &letter, 1) == 1;) {
    if (letter != '\n') {
      line += letter;
    } else if (line.starts_with(variable)) {
      guest_.socket = line.substr(variable.size());
      return true;
    } else if (!std::exchange(line, {}).starts_with("CAMSIM_")) {
      break;
    }
  }
  return false;
}

int FurtherBoard::finish() {
  if (waitpid(pid_, nullptr, WNOHANG) != 0) {
    pid_ = -1;
    fail("{}: that board ended before the command did", arguments_);
  }
  if (stop_requested()) return stop();
  ControlClient board(guest_.socket);
  if (board.call({{"call", "info"}}).at("environment").contains("CAMSIM_SERIAL")) {
    board.call({{"call", "wait"}, {"time", "1 ms"}});
    board.call({{"call", "serial"}, {"within", "100 s"}});
    board.call({{"call", "wait"}, {"time", "3 fields"}});
  }
  return stop();
}

int FurtherBoard::stop() {
  const int pid = std::exchange(pid_, -1);
  // One that has ended may have been reaped with the command's orphans, and its number reused.
  if (pid < 0 || waitpid(pid, nullptr, WNOHANG) != 0) return bad_input;
  kill(pid, SIGTERM);
  int status = 0;
  while (waitpid(pid, &status, 0) < 0 && errno == EINTR) {
  }
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

}  // namespace camsim::cli
