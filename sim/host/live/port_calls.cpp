#include <memory>
#include <nlohmann/json.hpp>
#include <optional>

#include "sim/base/error.hpp"
#include "sim/base/numbers.hpp"
#include "sim/host/live/control_calls.hpp"
#include "sim/host/live/server.hpp"

namespace camsim {
namespace {

using nlohmann::json;
using Reply = ControlServer::Reply;

constexpr int longest_port_message = 8192;
constexpr std::size_t most_i2c_messages = 42;

int whole_number(const json& request, const char* key, int minimum, int maximum) {
  return within(key, [&] {
    return static_cast<int>(parse_integer(request.at(key).dump(), minimum, maximum));
  });
}

Bytes hex_bytes(const json& request, const char* key) {
  Bytes bytes = within(key, [&] { return parse_bytes(request.value(key, "")); });
  if (bytes.size() > longest_port_message) fail("{}: at most {} bytes", key, longest_port_message);
  return bytes;
}

template <typename Port>
Port& required_port(Port* port, std::string_view name) {
  if (port == nullptr) fail("this board has no {}", name);
  return *port;
}

void call_i2c(Server& server, const json& request, const Reply& reply) {
  HostI2c& bus = required_port(server.simulation().board().i2c(), "I2C bus");
  const json& messages = request.at("messages");
  if (!messages.is_array() || messages.empty() || messages.size() > most_i2c_messages)
    fail("'messages' must be a list of 1 to {}", most_i2c_messages);
  I2cTransfer transfer;
  for (const json& message : messages) {
    const bool read = message.contains("read");
    if (read && message.contains("write")) fail("a message has 'write' or 'read', not both");
    transfer.messages.push_back({whole_number(message, "address", 0, 0x7F), read,
                                 read
                                     ? Bytes(whole_number(message, "read", 0, longest_port_message))
                                     : hex_bytes(message, "write")});
  }
  if (request.contains("timeout")) {
    transfer.timeout = within("timeout", [&] {
      return server.simulation().resolve(Duration(request["timeout"].get<std::string>()));
    });
  }
  bus.submit(transfer, [&bus, reply, end = server.keep_running()](const I2cTransfer& result) {
    json read = json::array();
    for (const I2cMessage& message : result.messages) {
      if (message.read && result.status == I2cStatus::ok) read.push_back(to_hex(message.data));
    }
    end();
    reply({{"status", to_string(result.status)},
           {"read", read},
           {"errno", bus.error_for(result.status)}});
  });
}

/// The wait comes before `submit`, so that a recording has it as plain time.
void submit_when_rested(Server& server, HostSpi& port, const HostSpi::Packet& packet) {
  const Time rest = port.rest_needed();
  if (rest == Time{}) return port.submit(packet);
  server.pacer().add({now() + rest, nullptr,
                      [&server, &port, packet] { submit_when_rested(server, port, packet); }});
}

void call_spi(Server& server, const json& request, const Reply& reply) {
  HostSpi& port = required_port(server.simulation().board().spi(), "microcomputer port");
  HostSpi::Packet packet{hex_bytes(request, "send")};
  if (request.contains("hertz")) packet.hertz = whole_number(request, "hertz", 1000, 50'000'000);
  packet.waits_for_opening = !request.value("raw", false);
  packet.done = [reply, end = server.keep_running()](const Bytes& received) {
    end();
    reply({{"read", to_hex(received)}});
  };
  if (!packet.waits_for_opening) return port.submit(std::move(packet));
  const Board& board = server.simulation().board();
  if (board.ready()) return submit_when_rested(server, port, packet);
  server.pacer().add({now() + 1s,  // Unless it is held in reset.
                      [&board] { return board.ready(); },
                      [&server, &port, packet] { submit_when_rested(server, port, packet); }});
}

void call_serial(Server& server, const json& request, const Reply& reply) {
  HostSerial& cable = required_port(server.simulation().board().serial(), "serial port");
  const Bytes bytes = hex_bytes(request, "send");
  const std::size_t count =
      request.contains("read") ? whole_number(request, "read", 0, longest_port_message) : 0;
  std::optional<int> baud;
  if (request.contains("baud")) baud = whole_number(request, "baud", 50, 4'000'000);
  const Time limit = server.simulation().resolve(Duration(request.value("within", "500 ms")));

  const auto heard = std::make_shared<Bytes>();
  const auto listener = std::make_shared<HostSerial::Listener>(cable, [=](Byte byte) {
    if (heard->size() < count) heard->push_back(byte);
  });
  if (!bytes.empty()) cable.send(bytes, {baud});
  server.pacer().add({now() + limit,
                      [=, &cable] { return heard->size() == count && !cable.sending(); },
                      [reply, heard, listener] {
                        reply({{"read", to_hex(*heard)}});
                      }});
}

}  // namespace

void add_port_calls(Server& server) {
  for (const auto& [name, function] :
       {std::pair{"i2c", &call_i2c}, {"spi", &call_spi}, {"serial", &call_serial}}) {
    server.control().add(name, [&server, call = function](const json& request, const Reply& reply) {
      call(server, request, reply);
    });
  }
}

}  // namespace camsim
