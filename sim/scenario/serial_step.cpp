#include <utility>

#include "sim/scenario/byte_keys.hpp"

namespace camsim::scenario {

Step parse_serial(const Node& node, Context& context) {
  node.allow_only({"send", "expect", "within", "baud", "stop_bits", "at_once"});
  HostSerial* cable = context.simulation.board().serial();
  if (cable == nullptr) node.fail("this board has no serial port");
  const Bytes request = bytes_at(node, "send");
  const auto expected = expected_bytes(node);
  if (request.empty() && !expected) node.fail("give 'send', 'expect' or both");
  const auto baud = integer_at(node, "baud", 1, 100'000'000);
  const int stop_bits = integer_at(node, "stop_bits", 1, 2).value_or(1);
  const Node* limit = node.find("within");
  // A step that only listens also hears what has come since the last one sent.
  Bytes& heard = context.heard;
  if (!context.listener)
    context.listener.emplace(*cable, [&heard](Byte byte) { heard.push_back(byte); });

  if (flag_at(node, "at_once")) {
    if (limit != nullptr || (expected && !request.empty()))
      node.fail("with 'at_once', give either 'send' or 'expect', and no 'within'");
    return [=, &heard] {
      if (!expected) return cable->send(request, baud, stop_bits);
      require_bytes("the bytes so far are wrong", *expected, std::exchange(heard, {}));
    };
  }

  const std::string what =
      fmt::format("the reply{} within {} is wrong", request.empty() ? "" : " to " + to_hex(request),
                  limit != nullptr ? limit->text() : "500 ms");
  return [=, &context, &heard, patience = context.duration(limit, "500 ms")] {
    if (!request.empty()) heard.clear();
    cable->send(request, baud, stop_bits);
    if (!expected) {
      context.run_until([&] { return !cable->sending(); }, Duration::longest);
      return;
    }
    const std::size_t enough = std::max<std::size_t>(expected->size(), 1);
    if (context.run_until([&] { return heard.size() >= enough; }, patience())) {
      // A reply that goes on is a wrong reply.
      const Time two_bytes = Clock({cable->uart.baud()}).time_of(20);
      for (std::size_t before = 0; std::exchange(before, heard.size()) != heard.size();) {
        context.run_for(two_bytes);
      }
    }
    require_bytes(what, *expected, std::exchange(heard, {}));
  };
}

}  // namespace camsim::scenario
