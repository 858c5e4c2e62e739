#include "models/common/i2c_master.hpp"

#include <utility>

namespace camsim {
namespace {
constexpr Time bus_timeout = 35ms;  // SMBus's limit; I2C itself sets none.
}

I2cMaster::I2cMaster(const sc_module_name& name, int hertz, Manners manners)
    : Module(name), manners_(manners) {
  set_rate(hertz);
  worker_ = thread([this] { work(); });
  on({SDA}, [this] { follow_data_line(); });
}

void I2cMaster::follow_data_line() {
  const bool was = std::exchange(sda_, is_high(SDA.read()));
  const bool condition = is_high(SCL.read());
  // A master that waits for the bus outlasts the others, so any of their bits may be the last.
  if (manners_ == Manners::waits_for_bus) may_be_stranded_ = !condition && !driving_;
  if (!condition) return;
  bus_taken_ = !sda_;
  if (on_foreign_condition && was != sda_ && now() != own_condition_at_) on_foreign_condition();
}

void I2cMaster::abandon() {
  if (!busy()) return;
  may_be_stranded_ = true;
  finishing_ = false;
  own_condition_at_ = now();
  queue_.clear();
  worker_.reset();
}

void I2cMaster::set_rate(int hertz) {
  // 48 % high meets the shortest high and low times of both standard and fast mode.
  const Time period = Clock({hertz}).time_of(1);
  high_time_ = period * 48 / 100;
  low_time_ = period - high_time_;
}

void I2cMaster::submit(I2cTransfer transfer, Done done) {
  queue_.push_back({std::move(transfer), std::move(done)});
  submitted_.notify(sc_core::SC_ZERO_TIME);
}

void I2cMaster::work() {
  for (;;) {
    driving_ = false;
    pull_low(SCL, false);
    pull_low(SDA, false);
    while (queue_.empty()) wait(submitted_);
    run(queue_.front().transfer);
    Job job = std::move(queue_.front());
    queue_.pop_front();
    finishing_ = false;
    job.done(job.transfer);
  }
}

bool I2cMaster::lost_bus() const {
  return status_ == I2cStatus::collision || status_ == I2cStatus::stuck_bus;
}

void I2cMaster::run(I2cTransfer& transfer) {
  status_ = I2cStatus::ok;
  await_free_bus();
  driving_ = true;
  if (std::exchange(may_be_stranded_, false)) clear_bus();
  for (I2cMessage& message : transfer.messages) {
    if (status_ != I2cStatus::ok) break;
    if (&message != &transfer.messages.front()) raise_clock(true);
    start();
    exchange(message);
  }
  if (!lost_bus()) stop();
  transfer.status = status_;
}

void I2cMaster::await_free_bus() {
  sleep_for(low_time_);
  while (manners_ == Manners::waits_for_bus && bus_taken_) {
    const Time before = now();
    wait(to_kernel(bus_timeout), SDA.value_changed_event() | SCL.value_changed_event());
    if (now() - before >= bus_timeout) break;  // A master that vanished without a stop.
    if (!bus_taken_) sleep_for(low_time_);
  }
}

/// The I2C specification's remedy for a device that still holds SDA: up to nine clocks.
void I2cMaster::clear_bus() {
  for (int n = 0; n < 9 && !is_high(SDA.read()) && is_high(SCL.read()); ++n) {
    pull_low(SCL, true);
    raise_clock(true);
  }
}

void I2cMaster::exchange(I2cMessage& message) {
  const auto refuse = [this](I2cStatus status) { status_ = lost_bus() ? status_ : status; };
  if (!write_byte(static_cast<Byte>(message.address << 1 | (message.read ? 1 : 0)))) {
    return refuse(I2cStatus::address_nack);
  }
  // The device is already driving its first bit, and lets go only after a byte that we refuse.
  if (message.read && message.data.empty()) read_byte(false);
  for (Byte& byte : message.data) {
    if (message.read) {
      byte = read_byte(&byte != &message.data.back());
    } else if (!write_byte(byte)) {
      return refuse(I2cStatus::data_nack);
    }
  }
}

void I2cMaster::start() {
  if (lost_bus()) return;
  if (!is_high(SDA.read()) || !is_high(SCL.read())) {
    status_ = manners_ == Manners::waits_for_bus ? I2cStatus::stuck_bus : I2cStatus::collision;
    return;
  }
  own_condition_at_ = now();
  pull_low(SDA, true);
  sleep_for(high_time_);
  pull_low(SCL, true);
}

void I2cMaster::stop() {
  raise_clock(false);
  own_condition_at_ = now();
  finishing_ = true;
  pull_low(SDA, false);
  sleep_for(high_time_);
}

bool I2cMaster::write_byte(Byte byte) {
  for (int bit = 7; bit >= 0; --bit) write_bit((byte >> bit & 1) != 0);
  return !clock_bit(true);
}

Byte I2cMaster::read_byte(bool acknowledge) {
  Byte byte = 0;
  for (int bit = 0; bit < 8; ++bit) byte = static_cast<Byte>(byte << 1 | (clock_bit(true) ? 1 : 0));
  write_bit(!acknowledge);
  return byte;
}

void I2cMaster::write_bit(bool level) {
  if (lost_bus()) return;
  raise_clock(level);
  if (level && !is_high(SDA.read())) status_ = I2cStatus::collision;
  pull_low(SCL, !lost_bus());
}

bool I2cMaster::clock_bit(bool level) {
  if (lost_bus()) return true;
  raise_clock(level);
  pull_low(SCL, !lost_bus());
  return is_high(SDA.read());
}

/// From the fall of SCL to the end of its high time.
void I2cMaster::raise_clock(bool data) {
  sleep_for(low_time_ / 2);
  pull_low(SDA, !data);
  sleep_for(low_time_ - low_time_ / 2);
  pull_low(SCL, false);
  // A time-out stays in the kernel's queue even when cancelled, so only a held line gets one.
  wait(sc_core::SC_ZERO_TIME);
  if (!is_high(SCL.read())) wait(to_kernel(bus_timeout), SCL.value_changed_event());
  if (!is_high(SCL.read())) status_ = I2cStatus::stuck_bus;
  sleep_for(high_time_);
}

}  // namespace camsim
