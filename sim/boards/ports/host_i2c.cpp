#include "sim/boards/ports/host_i2c.hpp"

#include <algorithm>
#include <utility>

namespace camsim {

HostI2c::HostI2c(const sc_module_name& name) : Module(name) {}

Task<> HostI2c::stretch_clock() {
  for (;; --stretches_due_) {
    pull_low(master.SCL, false);
    while (stretches_due_ == 0) co_await wait_for(stretch_wanted_);
    co_await wait_for(master.SCL.value_changed_event());
    while (is_high(master.SCL.read())) co_await wait_for(master.SCL.value_changed_event());
    pull_low(master.SCL, true);
    co_await wait_for(faults.hold);
  }
}

/// Ends the transfer before one of its written bytes, which the device then never takes.
bool HostI2c::cut_short(I2cTransfer& transfer) {
  auto& messages = transfer.messages;
  const auto written = std::ranges::find_if(
      messages, [](const I2cMessage& message) { return !message.read && !message.data.empty(); });
  if (written == messages.end()) return false;
  const std::size_t taken = dice_.below(written->data.size());
  log_fault("fault.data_nack", ByteView(written->data).subspan(taken), LinkFaults::Way::to_device,
            "was refused");
  written->data.resize(taken);
  messages.erase(written + 1, messages.end());
  return true;
}

void HostI2c::corrupt(I2cTransfer& transfer, LinkFaults::Way way) {
  for (I2cMessage& message : transfer.messages) {
    if (message.read != (way == LinkFaults::Way::to_host)) continue;
    for (Byte& byte : message.data) byte = dice_.maybe_corrupt(byte, way);
  }
}

void HostI2c::submit(const I2cTransfer& transfer, I2cMaster::Done done) {
  constexpr int nobody = 0x03;  // The I2C specification reserves it.
  I2cTransfer sent = transfer;
  bool refused = false;
  Bytes address;
  if (!sent.messages.empty()) address.push_back(static_cast<Byte>(sent.messages.front().address));
  if (faults.unplugged || dice_.strike(faults.address_nack)) {
    log_fault(faults.unplugged ? "fault.unplugged" : "fault.address_nack", address,
              LinkFaults::Way::to_device, "was an address that nobody got");
    sent.messages = {{nobody, false, {}}};
  } else if (dice_.strike(faults.data_nack)) {
    refused = cut_short(sent);
  }
  corrupt(sent, LinkFaults::Way::to_device);
  if (dice_.strike(faults.stretch)) {
    log_fault("fault.stretch", address, LinkFaults::Way::to_device,
              "is an address that waits " + to_string(faults.hold));
    ++stretches_due_;
    stretch_wanted_.notify(sc_core::SC_ZERO_TIME);
  }
  master.submit(std::move(sent),
                [this, refused, asked = transfer.messages, done = std::move(done),
                 witness = on_submit ? on_submit(transfer) : nullptr](I2cTransfer& result) {
                  if (refused && result.status == I2cStatus::ok)
                    result.status = I2cStatus::data_nack;
                  if (result.status == I2cStatus::ok) {
                    corrupt(result, LinkFaults::Way::to_host);
                  } else {
                    result.messages = asked;
                  }
                  if (witness) witness(result);
                  done(result);
                });
}

}  // namespace camsim
