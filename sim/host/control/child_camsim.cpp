#include "sim/host/control/child_camsim.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include <csignal>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/host/os/signals.hpp"
#include "sim/host/system/processes.hpp"

namespace camsim {

ChildCamsim::ChildCamsim(std::vector<std::string> arguments, const Path& folder) {
  // Everything is prepared first: after a fork among threads, allocating is not safe.
  arguments.insert(arguments.begin(), "camsim");
  std::vector<char*> words;
  words.reserve(arguments.size() + 1);
  for (std::string& argument : arguments) words.push_back(argument.data());
  words.push_back(nullptr);
  const std::string program = own_program();

  int ends[2] = {-1, -1};
  if (pipe2(ends, O_CLOEXEC) != 0) fail_errno("cannot make a pipe");
  pipe_ = Descriptor(ends[0]);
  const Descriptor theirs(ends[1]);
  pid_ = fork();
  if (pid_ < 0) fail_errno("cannot start a process");
  if (pid_ > 0) return;

  restore_signals();
  setsid();  // Ctrl-C is for us, who may still want its board while we tidy up.
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  dup2(theirs.get(), STDOUT_FILENO);
  fcntl(STDOUT_FILENO, F_SETFL, O_NONBLOCK);  // Later warnings have no reader.
  dup2(STDOUT_FILENO, STDERR_FILENO);
  closefrom(STDERR_FILENO + 1);
  if (chdir(folder.c_str()) == 0) {
    execv(program.c_str(), words.data());   // So that ps shows its name.
    execv("/proc/self/exe", words.data());  // An upgrade has removed the file.
  }
  _exit(127);
}

bool ChildCamsim::read_more() {
  char bytes[4096];
  const ssize_t count = read(pipe_.get(), bytes, sizeof bytes);
  if (count > 0) output_.append(bytes, count);
  return count > 0 || (count < 0 && errno == EINTR && !stop_requested());
}

std::optional<Path> ChildCamsim::await_control_socket() {
  constexpr std::string_view variable = "CAMSIM_CONTROL=";
  do {
    const std::size_t start = output_.find(variable);
    const std::size_t end = output_.find('\n', start);
    if (end != std::string::npos)
      return output_.substr(start + variable.size(), end - start - variable.size());
  } while (read_more());
  return std::nullopt;
}

const std::string& ChildCamsim::await_output() {
  while (read_more()) continue;
  return output_;
}

void ChildCamsim::stop() {
  const int pid = std::exchange(pid_, -1);
  // It may have been reaped with a command's orphans, and its number may then be reused.
  if (pid < 0 || waitpid(pid, nullptr, WNOHANG) != 0) return;
  kill(pid, SIGTERM);
  while (waitpid(pid, nullptr, 0) < 0 && errno == EINTR) continue;
}

}  // namespace camsim
