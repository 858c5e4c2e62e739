#include "sim/host/hosted_command.hpp"

#include <memory>

#include "sim/base/signals.hpp"
#include "sim/host/exec/launcher.hpp"
#include "sim/host/live/server.hpp"
#include "sim/host/nodes/board_nodes.hpp"

namespace camsim {
namespace {

void add_numbered(Launcher::Environment& all, const Launcher::Environment& variables, int board) {
  for (const auto& [name, value] : variables) {
    all[fmt::format("{}_{}", name, board)] = value;
    if (board == 1) all[name] = value;
  }
}

Launcher launch_with_boards(EventLoop& loop, const std::shared_ptr<BoardLink>& first,
                            const std::vector<std::string>& command, const Hosting& hosting,
                            const std::function<void()>& last_step = {}) {
  Launcher::Environment variables;
  VirtualFiles files;
  int boards = 0;
  const auto add = [&](const auto& link, const std::vector<std::string>& fixed_names) {
    add_numbered(variables, link->facts().environment, ++boards);
    if (hosting.virtual_devices)
      add_numbered(files.variables, add_board_nodes(files, link, fixed_names), boards);
  };
  add(first, hosting.fixed_names);
  for (const Hosting::Guest& guest : hosting.further_boards)
    add(remote_link(loop, guest.socket), guest.fixed_names);
  return {loop, command, variables, std::move(files), last_step};
}

}  // namespace

int host_command(Server& server, const std::vector<std::string>& command, const Hosting& hosting) {
  Launcher launcher = launch_with_boards(server.loop(), local_link(server), command, hosting,
                                         [&] { server.start(); });
  server.run([&] { return launcher.finished(); });
  return launcher.exit_status();
}

int attach_command(const Path& socket, const std::vector<std::string>& command,
                   const Hosting& hosting) {
  EventLoop loop;
  Launcher launcher = launch_with_boards(loop, remote_link(loop, socket), command, hosting);
  bool over = launcher.finished();
  const EventLoop::Watch signals(loop, signal_descriptor(), EventLoop::Condition::readable, [&] {
    drain_signal_descriptor();
    over = launcher.finished();
  });
  while (!over) loop.wait(1s);
  return launcher.exit_status();
}

}  // namespace camsim
