// The control call "snap": the next whole frame, in base64.
#pragma once

namespace camsim {

class Server;

void add_snap_call(Server& server);

}  // namespace camsim
