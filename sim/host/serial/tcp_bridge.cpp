#include "sim/host/serial/tcp_bridge.hpp"

#include <sys/socket.h>

#include <deque>
#include <optional>
#include <utility>

#include "sim/base/log.hpp"
#include "sim/host/serial/com_port.hpp"

namespace camsim {

class TcpBridge::Client {
 public:
  Client(EventLoop& loop, Simulation& simulation, Descriptor socket, Protocol protocol)
      : cable_(*simulation.board().serial()),
        socket_(std::move(socket)),
        watch_(loop, socket_.get(), EventLoop::Condition::readable, [this] { receive(); }) {
    if (protocol == Protocol::raw) return;
    telnet_ = std::make_unique<Telnet>(Telnet::Handlers{
        .write = [this](ByteView message) { queue(message); },
        .data = [this](Byte byte) { burst_.push_back(byte); },
        .com_port_agreed = [this] { port_->start_reporting(); },
        .com_port_command = [this](Byte code, ByteView value) { port_->obey(code, value); }});
    port_ = std::make_unique<ComPort>(simulation, *telnet_);
  }

  bool quiet() const { return input_.empty() && cable_.idle(); }
  /// One that has only stopped sending, as `nc` does, still gets the replies to its last bytes.
  bool over() const { return ended_ && quiet(); }

  void receive() {
    if (ended_ || !input_.empty()) return;
    Byte bytes[transmit_buffer];
    const ssize_t count = recv(socket_.get(), bytes, sizeof bytes, 0);
    if (count > 0) input_.assign(bytes, bytes + count);
    ended_ = count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR);
    update();
  }

  void update() {
    if (cable_.backlog() < transmit_buffer) forward();
    if (port_ && ended_ && !cable_.sending()) port_->hang_up();
    if (port_) port_->report_changes();
    transmit();
    watch_.enable(!ended_ && input_.empty());
  }

 private:
  // The rest of a burst waits in the socket, whose writer then blocks as on a real port.
  static constexpr std::size_t transmit_buffer = 256;
  static constexpr std::size_t receive_buffer = 1 << 16;

  void forward() {
    for (; !input_.empty(); input_.pop_front()) {
      if (!telnet_) {
        burst_.push_back(input_.front());
        continue;
      }
      // A new baud rate or level must not overtake the bytes that came before it.
      if (telnet_->command_may_end() && (!burst_.empty() || cable_.sending())) break;
      telnet_->receive(input_.front());
    }
    if (burst_.empty()) return;
    const LineSettings settings = port_ ? port_->settings() : LineSettings{{}, 1};
    cable_.send(std::exchange(burst_, {}), settings.baud, settings.stop_bits);
  }

  void deliver(Byte byte) {
    if (telnet_) return telnet_->send_data(byte);
    queue({&byte, 1});
  }

  void queue(ByteView message) {
    if (output_.size() < receive_buffer) {
      output_.insert(output_.end(), message.begin(), message.end());
    } else if (!std::exchange(warned_, true)) {
      log_warning("the TCP client is not reading, and replies are being lost");
    }
  }

  void transmit() {
    if (output_.empty() || (port_ && port_->suspended())) return;
    const ssize_t count = send(socket_.get(), output_.data(), output_.size(), MSG_NOSIGNAL);
    if (count >= 0) {
      output_.erase(output_.begin(), output_.begin() + count);
    } else if (errno != EAGAIN && errno != EINTR) {
      output_.clear();
    }
  }

  HostSerial& cable_;
  Descriptor socket_;
  EventLoop::Watch watch_;
  std::deque<Byte> input_;
  Bytes burst_;
  Bytes output_;
  bool ended_ = false;
  bool warned_ = false;
  // Both are null on a raw connection.
  std::unique_ptr<Telnet> telnet_;
  std::unique_ptr<ComPort> port_;
  HostSerial::Listener listener_{cable_, [this](Byte byte) { deliver(byte); }};
};

TcpBridge::TcpBridge(EventLoop& loop, Simulation& simulation, std::string_view address,
                     Protocol protocol)
    : loop_(loop),
      simulation_(simulation),
      protocol_(protocol),
      listener_(address),
      watch_(loop, listener_.fd(), EventLoop::Condition::readable, [this] { admit(); }) {}

TcpBridge::~TcpBridge() = default;

std::string TcpBridge::url() const {
  return (protocol_ == Protocol::raw ? "socket://" : "rfc2217://") + listener_.authority();
}

void TcpBridge::admit() {
  if (client_) return;
  Descriptor socket = listener_.accept();
  if (!socket) return;
  client_ = std::make_unique<Client>(loop_, simulation_, std::move(socket), protocol_);
  // The next client waits in the kernel's queue.
  watch_.enable(false);
}

void TcpBridge::update() {
  if (!client_) return;
  client_->update();
  if (!client_->over()) return;
  client_.reset();
  watch_.enable(true);
}

bool TcpBridge::drained() {
  admit();
  if (!client_) return true;
  client_->receive();
  update();
  return client_ && client_->quiet();
}

}  // namespace camsim
