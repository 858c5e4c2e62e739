// --serial.
#include <memory>

#include "sim/base/error.hpp"
#include "sim/host/serial_bridge.hpp"
#include "sim/host/server.hpp"
#include "tools/camsim/live_feature.hpp"

namespace camsim::cli {
namespace {

class SerialFeature : public LiveFeature {
 public:
  std::vector<Argument> arguments() override {
    return {{"--serial", "PATH", "A fixed name for the serial port, as a symbolic link", &link_}};
  }

  void at_power_on(Server& server, const BoardOptions& /*options*/) override {
    if (server.simulation().board().serial() == nullptr && !link_.empty())
      fail("the board {} has no serial port", server.simulation().board_name());
  }

  void when_ready(Server& server) override {
    HostSerial* cable = server.simulation().board().serial();
    if (cable == nullptr) return;
    server.environment()["CAMSIM_SERIAL"] =
        absolute(server.add<SerialBridge>(server.loop(), *cable, link_).path());
  }

 private:
  std::string link_;
};

}  // namespace

std::unique_ptr<LiveFeature> serial_feature() { return std::make_unique<SerialFeature>(); }

}  // namespace camsim::cli
