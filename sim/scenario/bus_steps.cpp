// serial and i2c.
#include <optional>
#include <utility>

#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"
#include "sim/scenario/step.hpp"

namespace camsim::scenario {
namespace {

Bytes bytes_at(const Node& node, std::string_view key) {
  const Node* found = node.find(key);
  return found != nullptr ? found->read(parse_bytes) : Bytes();
}

std::optional<BytePattern> expected_bytes(const Node& node) {
  const Node* found = node.find("expect");
  if (found == nullptr) return std::nullopt;
  return found->read([](std::string_view text) {
    return BytePattern(same_name(text, "none") || same_name(text, "nothing") ? "" : text);
  });
}

std::optional<int> integer_at(const Node& node, std::string_view key, int minimum, int maximum) {
  const Node* found = node.find(key);
  if (found == nullptr) return std::nullopt;
  return found->read([=](std::string_view text) {
    return static_cast<int>(parse_integer(text, minimum, maximum));
  });
}

void require_bytes(std::string_view what, const BytePattern& expected, ByteView seen) {
  if (expected.matches(seen)) return;
  throw Failure::mismatch(what, expected.to_string(), seen.empty() ? "nothing" : to_hex(seen));
}

}  // namespace

Step parse_serial(const Node& node, Context& context) {
  node.allow_only({"send", "expect", "within", "baud"});
  HostSerial* cable = context.simulation.board().serial();
  if (cable == nullptr) node.fail("this board has no serial port");
  const Bytes request = bytes_at(node, "send");
  const auto expected = expected_bytes(node);
  if (request.empty() && !expected) node.fail("give 'send', 'expect' or both");
  const auto baud = integer_at(node, "baud", 50, 4'000'000);
  const Node* limit = node.find("within");
  const std::string what =
      fmt::format("the reply{} within {} is wrong", request.empty() ? "" : " to " + to_hex(request),
                  limit != nullptr ? limit->text() : "500 ms");

  return [=, &context, patience = context.duration(limit, "500 ms")] {
    // A step that only listens also hears what has come since the last one sent.
    Bytes& heard = context.heard;
    cable->uart.on_receive = [&heard](Byte byte, bool /*framed*/) { heard.push_back(byte); };
    if (!request.empty()) heard.clear();
    cable->send(request, baud);
    if (!expected) {
      context.run_until([&] { return !cable->uart.sending(); }, Duration::longest);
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

Step parse_i2c(const Node& node, Context& context) {
  constexpr int longest_read = 8192;
  node.allow_only({"address", "write", "read", "expect", "status"});
  HostI2c* bus = context.simulation.board().i2c();
  if (bus == nullptr) node.fail("this board has no I2C bus");
  node.at("address");
  const int address = *integer_at(node, "address", 0, 0x7F);
  const auto expected = expected_bytes(node);
  const std::size_t count =
      integer_at(node, "read", 1, longest_read).value_or(expected ? expected->size() : 0);

  I2cTransfer transfer;
  const Bytes written = bytes_at(node, "write");
  if (!written.empty() || count == 0) transfer.messages.push_back({address, false, written});
  if (count > 0) transfer.messages.push_back({address, true, Bytes(count)});

  auto status = I2cStatus::ok;
  if (const Node* wanted = node.find("status")) {
    status = static_cast<I2cStatus>(wanted->read([](std::string_view text) {
      return choose("status", text, {std::begin(i2c_status_names), std::end(i2c_status_names)});
    }));
  }

  return [=, &context] {
    std::optional<I2cTransfer> done;
    bus->master.submit(transfer, [&done](const I2cTransfer& result) { done = result; });
    context.run_until([&] { return done.has_value(); }, Duration::longest);
    if (done->status != status) {
      throw Failure::mismatch(fmt::format("the transfer to 0x{:02X} ended wrongly", address),
                              to_string(status), to_string(done->status));
    }
    if (expected && count > 0 && status == I2cStatus::ok) {
      require_bytes(fmt::format("the bytes from 0x{:02X} are wrong", address), *expected,
                    done->messages.back().data);
    }
  };
}

}  // namespace camsim::scenario
