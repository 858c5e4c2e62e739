// microcomputer: a packet on the clocked port, and the dummy packet that fetches its reply.
#include <optional>

#include "sim/base/numbers.hpp"
#include "sim/scenario/step.hpp"

namespace camsim::scenario {

Step parse_microcomputer(const Node& node, Context& context) {
  node.allow_only({"send", "expect", "raw", "hertz"});
  HostSpi* port = context.simulation.board().spi();
  if (port == nullptr) node.fail("this board has no microcomputer port");
  HostSpi::Packet packet{node.at("send").read(parse_bytes)};
  const bool raw = node.find("raw") != nullptr && node.at("raw").read(parse_truth);
  packet.waits_for_opening = !raw;
  if (const Node* hertz = node.find("hertz")) {
    packet.hertz = static_cast<int>(
        hertz->read([](std::string_view text) { return parse_integer(text, 1000, 50'000'000); }));
  }
  std::optional<BytePattern> expected;
  if (const Node* bytes = node.find("expect"))
    expected = bytes->read([](std::string_view text) { return BytePattern(text); });

  return [=, &context] {
    const auto exchange = [&](HostSpi::Packet sent) {
      std::optional<Bytes> received;
      sent.done = [&received](const Bytes& bytes) { received = bytes; };
      port->submit(std::move(sent));
      context.run_until([&] { return received.has_value(); }, Duration::longest);
      return *received;
    };
    Bytes seen = exchange(packet);
    if (!raw) context.run_for(port->longest_processing);
    if (!expected) return;
    if (!raw) seen = exchange({Bytes(expected->size()), packet.hertz});
    if (!expected->matches(seen))
      throw Failure::mismatch("the reply to " + to_hex(packet.bytes) + " is wrong",
                              expected->to_string(), to_hex(seen));
  };
}

}  // namespace camsim::scenario
