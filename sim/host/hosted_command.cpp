#include "sim/host/hosted_command.hpp"

#include <memory>

#include "sim/base/signals.hpp"
#include "sim/host/board_nodes.hpp"
#include "sim/host/launcher.hpp"
#include "sim/host/server.hpp"

namespace camsim {
namespace {

void add_numbered(Launcher::Environment& all, const Launcher::Environment& variables, int board) {
  for (const auto& [name, value] : variables) {
    all[fmt::format("{}_{}", name, board)] = value;
    if (board == 1) all[name] = value;
  }
}

/// What the command finds of its boards.
struct Surroundings {
  Launcher::Environment variables;
  VirtualFiles files;
};

Surroundings surround(EventLoop& loop, const std::shared_ptr<BoardLink>& first,
                      const Hosting& hosting) {
  Surroundings all;
  int boards = 0;
  const auto add = [&](const auto& link, const std::vector<std::string>& fixed_names) {
    add_numbered(all.variables, link->facts().environment, ++boards);
    if (hosting.virtual_devices)
      add_numbered(all.files.variables, add_board_nodes(all.files, link, fixed_names), boards);
  };
  add(first, hosting.fixed_names);
  for (const Hosting::Guest& guest : hosting.further_boards)
    add(remote_link(loop, guest.socket), guest.fixed_names);
  return all;
}

}  // namespace

int host_command(Server& server, const std::vector<std::string>& command, const Hosting& hosting) {
  auto [variables, files] = surround(server.loop(), local_link(server), hosting);
  Launcher launcher(server.loop(), command, variables, std::move(files), [&] { server.start(); });
  server.run([&] { return launcher.finished(); });
  return launcher.exit_status();
}

int attach_command(const Path& socket, const std::vector<std::string>& command,
                   const Hosting& hosting) {
  EventLoop loop;
  auto [variables, files] = surround(loop, remote_link(loop, socket), hosting);
  Launcher launcher(loop, command, variables, std::move(files));
  bool over = launcher.finished();
  const EventLoop::Watch signals(loop, signal_descriptor(), EventLoop::Condition::readable, [&] {
    drain_signal_descriptor();
    over = launcher.finished();
  });
  while (!over) loop.wait(1s);
  return launcher.exit_status();
}

}  // namespace camsim
