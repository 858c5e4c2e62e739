#include "sim/host/serial/network_client.hpp"

#include <utility>

#include "sim/base/log.hpp"

namespace camsim {
namespace {
constexpr std::size_t network_buffer = 1 << 16;
}

NetworkClient::NetworkClient(Simulation& simulation, Protocol protocol)
    : cable_(*simulation.board().serial()),
      uart_(simulation, [this](Byte byte, Uart::Damage damage) { hear(byte, damage); }) {
  if (protocol == Protocol::raw) return;
  telnet_.emplace(Telnet::Handlers{
      .write = [this](ByteView message) { queue(message); },
      .data =
          [this](Byte byte) {
            if (uart_.buffered() < network_buffer) uart_.write({&byte, 1});
          },
      .com_port_agreed = [this] { port_->start_reporting(); },
      .com_port_command = [this](Byte code, ByteView value) { port_->obey(code, value); }});
  port_.emplace(simulation, uart_, *telnet_, [this] { withheld_.clear(); });
}

bool NetworkClient::may_go_on() const {
  // The command that ends the wait may come behind the bytes that are waiting.
  if (uart_.held_back()) return true;
  const std::optional<Byte> command = telnet_ ? telnet_->command_about_to_end() : std::nullopt;
  if (command && ComPort::waits_for_earlier_bytes(*command)) return uart_.unsent() == 0;
  return uart_.buffered() < HostUart::buffer_size;
}

bool NetworkClient::forward() {
  const std::size_t before = input_.size();
  do {
    for (; !input_.empty() && may_go_on(); input_.pop_front())
      telnet_ ? telnet_->receive(input_.front()) : uart_.write({&input_.front(), 1});
  } while (uart_.pump());
  if (port_ && ended_ && input_.empty() && !cable_.sending()) port_->hang_up();
  return input_.size() != before;
}

void NetworkClient::hear(Byte byte, Uart::Damage damage) {
  if (!port_) return queue({&byte, 1});
  if (!port_->suspended() && withheld_.empty()) return port_->hear(byte, damage);
  if (withheld_.size() < network_buffer) withheld_.emplace_back(byte, damage);
}

void NetworkClient::queue(ByteView message) {
  if (output_.size() < network_buffer) {
    output_.insert(output_.end(), message.begin(), message.end());
  } else if (!std::exchange(warned_, true)) {
    log_warning("the TCP client is not reading, and replies are being lost");
  }
}

ByteView NetworkClient::output() {
  if (!port_) return output_;
  port_->report_changes();
  if (port_->suspended()) return {};
  for (const auto& [byte, damage] : std::exchange(withheld_, {})) port_->hear(byte, damage);
  return output_;
}

void NetworkClient::drop_output(std::size_t count) {
  output_.erase(output_.begin(), output_.begin() + static_cast<std::ptrdiff_t>(count));
}

}  // namespace camsim
