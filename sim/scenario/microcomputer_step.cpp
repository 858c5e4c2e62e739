// microcomputer: a packet on the clocked port, and the dummy packet that fetches its reply.
#include "sim/scenario/byte_keys.hpp"
#include "sim/scenario/recording/recording_update.hpp"

namespace camsim::scenario {

Step parse_microcomputer(const Node& node, Context& context) {
  node.allow_only({"send", "expect", "raw", "hertz", "hold", "pause", "at_once"});
  HostSpi* port = context.simulation.board().spi();
  if (port == nullptr) node.fail("this board has no microcomputer port");
  HostSpi::Packet packet{node.at("send").read(parse_bytes)};
  const bool raw = flag_at(node, "raw");
  packet.holds = flag_at(node, "hold");
  if (const Node* key = node.find("pause"))
    packet.pause = key->read([](std::string_view text) { return Duration(text).absolute(); });
  const bool at_once = flag_at(node, "at_once");
  packet.waits_for_opening = !raw;
  packet.hertz = integer_at(node, "hertz", 1000, 50'000'000).value_or(packet.hertz);
  const bool is_whole_step = raw || at_once || packet.holds;
  const auto expected = expected_bytes(node);
  RecordingUpdate* update = at_once ? context.update : nullptr;

  return [=, &node, &context, where = node.where()] {
    const auto exchange = [&](HostSpi::Packet sent, bool brings_reply) {
      ++context.unanswered;
      sent.done = [=, &node, &context](const Bytes& seen) {
        context.take_answer(where, [&] {
          if (!expected || !brings_reply) return;
          if (update == nullptr || !update->take_bytes(node.at("expect"), seen))
            require_bytes("the reply to " + to_hex(packet.bytes) + " is wrong", *expected, seen);
        });
      };
      port->submit(std::move(sent));
      if (!at_once) context.await_answers();
    };
    while (!raw && !at_once && port->rest_needed() > Time{}) context.run_for(port->rest_needed());
    exchange(packet, is_whole_step);
    if (is_whole_step) return;
    context.run_for(port->longest_processing);
    if (expected) exchange({Bytes(expected->size()), packet.hertz}, true);
  };
}

}  // namespace camsim::scenario
