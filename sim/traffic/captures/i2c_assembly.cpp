#include "sim/traffic/captures/i2c_assembly.hpp"

#include <utility>

#include "sim/base/error.hpp"

namespace camsim::traffic {

void require_transfer_size(std::size_t count) {
  if (count > most_bytes_in_transfer)
    fail("a transfer is longer than the limit of {} bytes", most_bytes_in_transfer);
}

void I2cAssembly::start(Time at) {
  if (!has_message()) since_ = at;
  addressed_ = false;
}

void I2cAssembly::address(Time at, int address, bool read) {
  require_transfer_size(++size_);
  if (!since_) since_ = at;
  transfer_.messages.push_back({address, read, true});
  addressed_ = true;
}

bool I2cAssembly::data(Byte value) {
  if (!addressed_) return false;
  require_transfer_size(++size_);
  transfer_.messages.back().data.push_back(value);
  return true;
}

void I2cAssembly::refuse() {
  if (!addressed_) return;
  I2cTraffic::Message& message = transfer_.messages.back();
  if (message.data.empty()) {
    message.answered = false;
  } else if (!message.read && !message.refused) {
    message.refused = message.data.size() - 1;
  }
}

std::optional<Event> I2cAssembly::stop(Time at) {
  I2cAssembly ended = std::exchange(*this, {});
  if (!ended.has_message()) return std::nullopt;
  const Time since = ended.since_.value_or(at);
  return Event{since, std::max(since, at), std::move(ended.transfer_)};
}

}  // namespace camsim::traffic
