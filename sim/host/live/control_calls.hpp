// The calls of the control socket, which docs/reference/control.md describes.
#pragma once

namespace camsim {

class Server;

/// Adds info, get, set and reset.
void add_board_calls(Server& server);
/// Adds pause, resume, step, wait and speed.
void add_time_calls(Server& server);
/// Adds i2c, spi and serial.
void add_port_calls(Server& server);

}  // namespace camsim
