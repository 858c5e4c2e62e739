#include <utility>

#include "sim/base/text.hpp"
#include "sim/scenario/byte_keys.hpp"
#include "sim/scenario/recording/recording_update.hpp"

namespace camsim::scenario {
namespace {

LineFormat line_format_at(const Node& node) {
  LineFormat format;
  format.baud = integer_at(node, "baud", 1, 100'000'000);
  format.stop_bits = integer_at(node, "stop_bits", 1, 2).value_or(1);
  format.word.data_bits = integer_at(node, "data_bits", 5, 8).value_or(8);
  if (const Node* key = node.find("parity")) {
    format.word.parity = static_cast<Parity>(key->read([](std::string_view text) {
      return choose("parity", text, {std::begin(parity_names), std::end(parity_names)});
    }));
  }
  return format;
}

/// What a driver can do to the line, besides sending.
Step parse_line(const Node& node, HostSerial* cable) {
  enum Deed { break_on, break_off, discard, set_format };
  const std::size_t deed = node.at("line").read([](std::string_view text) {
    return choose("action", text, {"break", "end-break", "discard", "format"});
  });
  if (deed == set_format) {
    node.allow_only({"line", "baud", "stop_bits", "data_bits", "parity"});
    return [cable, format = line_format_at(node)] { cable->send({}, format); };
  }
  node.allow_only({"line"});
  return [=] { deed == discard ? cable->discard() : cable->set_break(deed == break_on); };
}

}  // namespace

Step parse_serial(const Node& node, Context& context) {
  node.allow_only(
      {"send", "expect", "within", "baud", "stop_bits", "data_bits", "parity", "line", "at_once"});
  HostSerial* cable = context.simulation.board().serial();
  if (cable == nullptr) node.fail("this board has no serial port");
  // A step that only listens also hears what has come since the last one sent.
  Bytes& heard = context.heard;
  if (!context.listener)
    context.listener.emplace(*cable, [&heard](Byte byte) { heard.push_back(byte); });
  if (node.find("line") != nullptr) return parse_line(node, cable);

  const Bytes request = bytes_at(node, "send");
  const auto expected = expected_bytes(node);
  if (request.empty() && !expected) node.fail("give 'send', 'expect' or both");
  const LineFormat format = line_format_at(node);
  const Node* limit = node.find("within");

  if (flag_at(node, "at_once")) {
    if (limit != nullptr || (expected && !request.empty()))
      node.fail("with 'at_once', give either 'send' or 'expect', and no 'within'");
    return [=, &node, &context] {
      if (!expected) return cable->send(request, format);
      const Bytes seen = std::exchange(context.heard, {});
      if (context.update == nullptr || !context.update->take_bytes(node.at("expect"), seen))
        require_bytes("the bytes so far are wrong", *expected, seen);
    };
  }

  const std::string what =
      fmt::format("the reply{} within {} is wrong", request.empty() ? "" : " to " + to_hex(request),
                  limit != nullptr ? limit->text() : "500 ms");
  return [=, &context, &heard, time_limit = context.duration(limit, "500 ms")] {
    if (!request.empty()) heard.clear();
    cable->send(request, format);
    if (!expected) {
      context.run_until([&] { return !cable->sending(); }, Duration::longest);
      return;
    }
    const std::size_t enough = std::max<std::size_t>(expected->size(), 1);
    if (context.run_until([&] { return heard.size() >= enough; }, time_limit())) {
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
