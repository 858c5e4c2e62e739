// Bytes from a TCP client that speaks RFC 2217, or anything else. The board outlasts the case.
#include <algorithm>

#include "sim/host/serial/network_client.hpp"
#include "tests/fuzz/support/case.hpp"

namespace camsim::fuzz {
namespace {

constexpr Byte command_end = 240, command_start = 250, first_verb = 251, escape = 255;
constexpr Byte com_port_option = 44, first_reply = 100, last_reply = 112;

/// Reads the server's side as RFC 854 has it, and returns the commands of the COM port option.
std::vector<Bytes> replies_in(ByteView output) {
  std::vector<Bytes> replies;
  std::size_t at = 0;
  const auto next = [&] {
    require(at < output.size(), "the server sends only whole commands", output);
    return output[at++];
  };
  while (at < output.size()) {
    if (next() != escape) continue;
    const Byte verb = next();
    if (verb == escape) continue;
    const Byte option = next();
    if (verb >= first_verb) continue;
    require(verb == command_start && option == com_port_option, "it uses no other option", output);
    Bytes& reply = replies.emplace_back();
    for (Byte byte = next(); byte != escape || (byte = next()) != command_end; byte = next())
      reply.push_back(byte);
    require(reply.size() >= 2 && reply[0] >= first_reply && reply[0] <= last_reply,
            "a reply has a server's code and a value", reply);
  }
  return replies;
}

Simulation& started_board(std::string_view name) {
  auto* simulation = new EnteredSimulation({.board = std::string(name), .print_reports = false});
  simulation->finish_power_on();
  return *simulation;  // Never destroyed, as in the command.
}

}  // namespace

void fuzz_rfc2217(Case& input) {
  static Simulation& simulation = started_board(input.board());
  const bool lavish = input.one_in(64);
  const Time end = now() + (lavish ? 100ms : 3ms);
  NetworkClient client(simulation, NetworkClient::Protocol::rfc2217);
  const auto take_all = [&](ByteView bytes) {
    client.receive(bytes);
    while (client.forward(), now() < end && (lavish ? !client.quiet() : !client.wants_input()))
      simulation.run_until(now() + 500us);
    return client.wants_input();
  };

  // Whatever state the input has left, this ends any command, resumes, and asks for the signature.
  const Bytes closing{
      0,      0,          escape,      command_end, escape,        command_start,   com_port_option,
      9,      escape,     command_end, escape,      command_start, com_port_option, 0,
      escape, command_end};
  const bool taken = take_all(input.bytes(input.text().size())) && take_all(closing);
  const std::vector<Bytes> replies = replies_in(client.output());
  const std::string signature = fmt::format("{:c}camsim {}", first_reply, input.board());
  require(!taken || std::ranges::count(replies, Bytes(signature.begin(), signature.end())) > 0,
          "the server still answers", client.output());

  client.end_input();
  client.forward();
  simulation.board().serial()->discard();
  simulation.board().serial()->set_break(false);
}

}  // namespace camsim::fuzz
