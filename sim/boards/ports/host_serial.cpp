#include "sim/boards/ports/host_serial.hpp"

#include <utility>

namespace camsim {

ByteLane::ByteLane(const sc_module_name& name, const LinkFaults& faults, LinkFaults::Way way,
                   std::function<void(Byte)> deliver)
    : Module(name),
      faults_(faults),
      way_(way),
      dice_(faults, static_cast<std::uint64_t>(way)),
      deliver_(std::move(deliver)) {
  on({release_}, [this] {
    do {
      deliver_(held_.front().byte);
      held_.pop_front();
    } while (!held_.empty() && held_.front().delay == Time{});
    if (!held_.empty()) release_.notify(to_kernel(held_.front().delay));
  });
}

void ByteLane::pass(Byte byte) {
  const ByteView bytes(&byte, 1);
  if (faults_.unplugged) return log_fault("fault.unplugged", bytes, way_, "was lost");
  if (!faults_.reach(way_)) return queue({byte, {}});
  if (dice_.strike(faults_.drop)) return log_fault("fault.drop", bytes, way_, "was lost");
  byte = dice_.maybe_corrupt(byte, way_);
  const bool delayed = dice_.strike(faults_.delay);
  if (delayed) log_fault("fault.delay", bytes, way_, "waits " + to_string(faults_.hold));
  queue({byte, delayed ? faults_.hold : Time{}});
  if (!dice_.strike(faults_.duplicate)) return;
  log_fault("fault.duplicate", bytes, way_, "comes twice");
  queue({byte, {}});
}

void ByteLane::queue(Held held) {
  if (held_.empty() && held.delay == Time{}) return deliver_(held.byte);
  if (held_.empty()) release_.notify(to_kernel(held.delay));
  held_.push_back(held);
}

HostSerial::Listener::Listener(HostSerial& cable, std::function<void(Byte)> hear)
    : cable_(cable), place_(cable.listeners_.insert(cable.listeners_.end(), std::move(hear))) {}

HostSerial::HostSerial()
    : outward_("to_device_lane", faults, LinkFaults::Way::to_device,
               [this](Byte byte) {
                 uart.send({&byte, 1});
               }),
      inward_("to_host_lane", faults, LinkFaults::Way::to_host, [this](Byte byte) {
        for (const auto& hear : listeners_) hear(byte);
      }) {
  uart.on_receive = [this](Byte byte, bool /*framed*/) { inward_.pass(byte); };
}

void HostSerial::send(ByteView bytes, std::optional<int> baud, int stop_bits) {
  if (on_send) on_send(bytes, baud, stop_bits);
  uart.set_format(baud.value_or(device_baud()), stop_bits);
  if (faults.unplugged && !bytes.empty())
    return log_fault("fault.unplugged", bytes, LinkFaults::Way::to_device, "was lost");
  for (const Byte byte : bytes) outward_.pass(byte);
}

}  // namespace camsim
