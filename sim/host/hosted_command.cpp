#include "sim/host/hosted_command.hpp"

#include "sim/host/i2c_dev.hpp"
#include "sim/host/launcher.hpp"
#include "sim/host/server.hpp"

namespace camsim {

int host_command(Server& server, const std::vector<std::string>& command) {
  Launcher::Environment variables = server.environment();
  VirtualFiles files;
  if (HostI2c* bus = server.simulation().board().i2c()) {
    const int number = free_i2c_bus_number();
    add_i2c_dev(files, *bus, number, server.simulation().board_name());
    variables["CAMSIM_I2C_BUS"] = std::to_string(number);
  }
  Launcher launcher(server.loop(), command, variables, std::move(files));
  server.run([&] { return launcher.finished(); });
  return launcher.exit_status();
}

}  // namespace camsim
