#include "sim/lab/child.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include <csignal>

#include "sim/base/error.hpp"

namespace camsim::lab {

Child::Child(std::vector<std::string> arguments, const Path& folder) {
  arguments.insert(arguments.begin(), "camsim");
  std::vector<char*> words;
  words.reserve(arguments.size() + 1);
  for (std::string& argument : arguments) words.push_back(argument.data());
  words.push_back(nullptr);
  int ends[2];
  if (pipe2(ends, O_CLOEXEC) != 0) fail_errno("cannot make a pipe");
  output_ = Descriptor(ends[0]);
  const Descriptor input(ends[1]);
  // Its later warnings have no reader, and must not hold it up.
  fcntl(input.get(), F_SETFL, O_NONBLOCK);
  pid_ = fork();
  if (pid_ < 0) fail_errno("cannot start a process");
  if (pid_ > 0) return;
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  dup2(input.get(), STDOUT_FILENO);
  dup2(input.get(), STDERR_FILENO);
  closefrom(STDERR_FILENO + 1);  // The web server's sockets would outlive their use.
  if (chdir(folder.c_str()) == 0) execv("/proc/self/exe", words.data());
  _exit(127);
}

Child::~Child() {
  kill(pid_, SIGTERM);
  while (waitpid(pid_, nullptr, 0) < 0 && errno == EINTR) continue;
}

std::string Child::read_until(std::string_view mark) {
  std::string text;
  while (mark.empty() || text.find(mark) == std::string::npos || !text.ends_with('\n')) {
    char bytes[4096];
    const ssize_t count = read(output_.get(), bytes, sizeof bytes);
    if (count == 0 || (count < 0 && errno != EINTR)) break;
    if (count > 0) text.append(bytes, count);
  }
  return text;
}

}  // namespace camsim::lab
