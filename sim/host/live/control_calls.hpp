// The calls of the control socket, which docs/reference/control.md describes.
#pragma once

namespace camsim {

class Server;

/// info, get, set and reset.
void add_board_calls(Server& server);
/// pause, resume, step, wait and speed.
void add_time_calls(Server& server);
/// i2c, spi and serial.
void add_port_calls(Server& server);

}  // namespace camsim
