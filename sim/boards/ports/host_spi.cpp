#include "sim/boards/ports/host_spi.hpp"

#include <algorithm>
#include <utility>

namespace camsim {
namespace {
Time half_cycle(const HostSpi::Packet& packet) {
  return Clock({2 * std::int64_t{packet.hertz}}).time_of(1);
}
}  // namespace

HostSpi::HostSpi(const sc_module_name& name) : Module(name) {}

Task<> HostSpi::work() {
  for (;;) {
    while (queue_.empty()) co_await wait_for(submitted_);
    const Bytes received = co_await exchange(queue_.front());
    gives_work_ |= std::ranges::any_of(queue_.front().bytes, [](Byte byte) { return byte != 0; });
    if (!selected_ && std::exchange(gives_work_, false)) rested_at_ = now() + longest_processing;
    const auto done = std::move(queue_.front().done);
    queue_.pop_front();
    done(received);
  }
}

void HostSpi::submit(Packet packet) {
  if (on_submit) on_submit(packet);
  faults.begin_request(packet.bytes);
  queue_.push_back(std::move(packet));
  submitted_.notify(sc_core::SC_ZERO_TIME);
}

Time HostSpi::rest_needed() const {
  if (busy()) return longest_processing;
  return selected_ ? Time{} : std::max(rested_at_ - now(), Time{});
}

/// How long XCS will stay low, as far as the packets in the queue tell.
Time HostSpi::length_of_selection() const {
  Time length{};
  for (const Packet& packet : queue_) {
    length += half_cycle(packet) * (18 * std::ssize(packet.bytes) + 4) + packet.pause;
    if (!packet.holds) break;
  }
  return length;
}

/// Returns all that the host reads of a packet whose cable is out after `received`.
Bytes HostSpi::lose_rest(const Packet& packet, Bytes received) {
  log_fault("fault.unplugged", ByteView(packet.bytes).subspan(received.size()),
            LinkFaults::Way::to_device, "was lost");
  selected_ = false;
  XCS.write(true);
  received.resize(packet.bytes.size(), 0xFF);
  return received;
}

Task<Bytes> HostSpi::exchange(const Packet& packet) {
  const Time half = half_cycle(packet);
  if (!std::exchange(selected_, packet.holds)) {
    if (packet.waits_for_opening) co_await wait_for(next_opening(length_of_selection()) - now());
    co_await wait_for(half);
  }
  if (faults.unplugged) co_return lose_rest(packet, {});
  XCS.write(false);
  Bytes received;
  for (const Byte meant : packet.bytes) {
    const Strike outward = faults.pass({Passage::Port::spi, {FaultPoint::Place::to_device}, meant});
    const Strike inward = faults.pass({Passage::Port::spi, {FaultPoint::Place::to_host}});
    if (outward.unplug || inward.unplug) co_return lose_rest(packet, std::move(received));
    const Byte byte = dice_.maybe_corrupt(meant, LinkFaults::Way::to_device, outward.mask);
    co_await wait_for(2 * half);
    Byte answer = 0;
    for (int bit = 0; bit < 8; ++bit) {
      SCK.write(false);
      MOSI.write((byte >> bit & 1) != 0);
      co_await wait_for(half);
      SCK.write(true);
      answer |= (MISO.read() ? 1 : 0) << bit;
      co_await wait_for(half);
    }
    received.push_back(dice_.maybe_corrupt(answer, LinkFaults::Way::to_host, inward.mask));
  }
  if (packet.pause > Time{}) co_await wait_for(packet.pause);
  if (packet.holds) co_return received;
  XCS.write(true);
  co_await wait_for(half);
  MOSI.write(true);
  co_return received;
}

}  // namespace camsim
