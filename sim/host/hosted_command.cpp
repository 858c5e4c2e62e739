#include "sim/host/hosted_command.hpp"

#include <memory>

#include "sim/base/error.hpp"
#include "sim/host/clock/timekeeper.hpp"
#include "sim/host/exec/launcher.hpp"
#include "sim/host/live/server.hpp"
#include "sim/host/nodes/board_nodes.hpp"
#include "sim/host/os/signals.hpp"

namespace camsim {
namespace {

using Links = std::vector<std::shared_ptr<BoardLink>>;

void add_numbered(Launcher::Environment& all, const Launcher::Environment& variables, int board) {
  for (const auto& [name, value] : variables) {
    all[fmt::format("{}_{}", name, board)] = value;
    if (board == 1) all[name] = value;
  }
}

Links link_boards(EventLoop& loop, std::shared_ptr<BoardLink> first, const Hosting& hosting) {
  Links links{std::move(first)};
  for (const Hosting::Guest& guest : hosting.further_boards)
    links.push_back(remote_link(loop, guest.socket, hosting.virtual_time));
  return links;
}

Launcher::Plan plan_with_boards(const Links& links, const std::vector<std::string>& command,
                                const Hosting& hosting) {
  Launcher::Plan plan{.command = command, .view = hosting.view};
  if (hosting.virtual_time) plan.further_traps = Timekeeper::traps();
  for (int board = 1; board <= std::ssize(links); ++board) {
    const std::shared_ptr<BoardLink>& link = links[board - 1];
    add_numbered(plan.environment, link->facts().environment, board);
    if (!hosting.virtual_devices) continue;
    const std::vector<std::string>& names =
        board == 1 ? hosting.fixed_names : hosting.further_boards[board - 2].fixed_names;
    add_numbered(plan.files.variables, add_board_nodes(plan.files, link, names, board), board);
  }
  return plan;
}

}  // namespace

int host_command(Server& server, const std::vector<std::string>& command, const Hosting& hosting) {
  const Links links = link_boards(server.loop(), local_link(server), hosting);
  Launcher launcher(server.loop(), plan_with_boards(links, command, hosting));
  if (hosting.virtual_time)
    within("virtual time cannot work here", [&] { Timekeeper::check_access(launcher.pid()); });
  server.start();
  std::optional<Timekeeper> timekeeper;
  if (hosting.virtual_time)
    timekeeper.emplace(server, *launcher.server(), launcher.pid(), links, hosting.epoch);
  launcher.start();
  server.run([&] { return launcher.finished(); });
  return launcher.exit_status();
}

int attach_command(const Path& socket, const std::vector<std::string>& command,
                   const Hosting& hosting) {
  EventLoop loop;
  const Links links = link_boards(loop, remote_link(loop, socket, false), hosting);
  Launcher launcher(loop, plan_with_boards(links, command, hosting));
  launcher.start();
  bool over = launcher.finished();
  const EventLoop::Watch signals(loop, signal_descriptor(), EventLoop::Condition::readable, [&] {
    drain_signal_descriptor();
    over = launcher.finished();
  });
  while (!over) loop.wait(1s);
  return launcher.exit_status();
}

}  // namespace camsim
