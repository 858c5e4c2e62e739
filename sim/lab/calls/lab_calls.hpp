// The control calls that begin with "lab.". They serve the lab's page, and change with it.
#pragma once

namespace camsim {

class Server;

namespace lab {
void add_lab_calls(Server& server);
}

}  // namespace camsim
