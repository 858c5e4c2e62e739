// --serial, --usb, --tcp and --rfc2217.
#include <memory>

#include "sim/base/error.hpp"
#include "sim/host/live/server.hpp"
#include "sim/host/serial/serial_bridge.hpp"
#include "sim/host/serial/tcp_bridge.hpp"
#include "sim/host/serial/usb_identity.hpp"
#include "tools/camsim/live_feature.hpp"

namespace camsim::cli {
namespace {

class SerialFeature : public LiveFeature {
 public:
  std::vector<Argument> arguments() override {
    return {
        {"--serial", "PATH", "A fixed name for the serial port, as a symbolic link", &link_},
        {"--usb", "[VID:PID[:SERIAL]]",
         "Make it a USB adapter, which keeps its settings and can be unplugged", &usb_},
        {"--tcp", "[HOST:]PORT", "The serial port as a raw TCP stream; port 0 picks one", &raw_},
        {"--rfc2217", "[HOST:]PORT", "Likewise, with baud rate and modem lines", &rfc2217_}};
  }

  void at_power_on(Server& server, const BoardOptions& /*options*/) override {
    if (usb_ != no_usb) {
      server.environment()["CAMSIM_USB"] =
          within("--usb", [&] { return UsbIdentity::parse(usb_).to_string(); });
    }
    if (server.simulation().board().serial() == nullptr &&
        !(usb_ == no_usb && link_.empty() && raw_.empty() && rfc2217_.empty()))
      fail("the board {} has no serial port", server.simulation().board_name());
  }

  void when_ready(Server& server) override {
    if (server.simulation().board().serial() == nullptr) return;
    within("--tcp", [&] { offer(server, "CAMSIM_TCP", raw_, TcpBridge::Protocol::raw); });
    within("--rfc2217",
           [&] { offer(server, "CAMSIM_RFC2217", rfc2217_, TcpBridge::Protocol::rfc2217); });
    server.add<SerialBridge>(server, link_, usb_ != no_usb);
  }

 private:
  static void offer(Server& server, const std::string& variable, const std::string& address,
                    TcpBridge::Protocol protocol) {
    if (address.empty()) return;
    const TcpBridge& bridge = server.add<TcpBridge>(server, address, protocol);
    server.environment()[variable] = bridge.url();
  }

  static constexpr std::string_view no_usb = "off";
  std::string link_;
  std::string usb_{no_usb};
  std::string raw_;
  std::string rfc2217_;
};

}  // namespace

std::unique_ptr<LiveFeature> serial_feature() { return std::make_unique<SerialFeature>(); }

}  // namespace camsim::cli
