#include "models/common/i2c_watch.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "models/common/i2c_master.hpp"
#include "models/common/shared_rules.hpp"

namespace camsim {
namespace {

struct I2cLimit {
  const Rule* rule;
  const char* what;
  std::array<Time, 3> shortest;  // By I2cMode.
};

// In the order of I2cWatch::Limit.
constexpr I2cLimit i2c_limits[] = {
    {&shared_rule::i2c_scl_period, "1/fSCL, a cycle of SCL", {10us, 2500ns, 1us}},
    {&shared_rule::i2c_scl_low, "tLOW, the low time of SCL", {4700ns, 1300ns, 500ns}},
    {&shared_rule::i2c_scl_high, "tHIGH, the high time of SCL", {4us, 600ns, 260ns}},
    {&shared_rule::i2c_start_hold, "tHD;STA, the hold time of a start", {4us, 600ns, 260ns}},
    {&shared_rule::i2c_start_setup, "tSU;STA, the set-up time of a start", {4700ns, 600ns, 260ns}},
    {&shared_rule::i2c_data_setup, "tSU;DAT, the set-up time of SDA", {250ns, 100ns, 50ns}},
    {&shared_rule::i2c_stop_setup, "tSU;STO, the set-up time of a stop", {4us, 600ns, 260ns}},
    {&shared_rule::i2c_bus_free, "tBUF, from a stop to the next start", {4700ns, 1300ns, 500ns}},
};
constexpr const char* i2c_mode_names[] = {"standard mode", "fast mode", "fast mode plus"};

constexpr int cycles_that_make_a_rate = 8;
constexpr int calls_beyond_retries = 16;
// The others are reserved, and some of those are never acknowledged.
constexpr int lowest_i2c_address = 0x08, highest_i2c_address = 0x77;

constexpr int clocks_in_byte = 9;

bool is_device_address(int address) {
  return address >= lowest_i2c_address && address <= highest_i2c_address;
}

bool falls_short(Time time, int limit, I2cMode mode) {
  return is_below_i2c_limit(time, i2c_limits[limit].shortest[static_cast<int>(mode)]);
}

std::string shortfall_text(Time time, int limit, I2cMode mode) {
  const int column = static_cast<int>(mode);
  return fmt::format("{}, is {:g} ns; the minimum in {} is {:g} ns", i2c_limits[limit].what,
                     1e9 * to_seconds(time), i2c_mode_names[column],
                     1e9 * to_seconds(i2c_limits[limit].shortest[column]));
}

}  // namespace

std::shared_ptr<I2cWatch> I2cWatch::of(OpenDrainPin& scl, OpenDrainPin& sda) {
  auto& wire = dynamic_cast<sc_core::sc_object&>(*sda.get_interface());
  const std::string name =
      fmt::format("camsim_i2c_{}", dynamic_cast<sc_core::sc_object&>(*scl.get_interface()).name());
  if (sc_attr_base* found = wire.get_attribute(name))
    return static_cast<I2cWatch*>(found)->shared_from_this();
  auto watch = std::make_shared<I2cWatch>(name);
  wire.add_attribute(*watch);
  return watch;
}

bool I2cWatch::add(const I2cDevice& device, I2cMode mode, bool reports_rate) {
  if (mode < mode_) device_reports_rate_ = false;
  if (mode <= mode_ && reports_rate) device_reports_rate_ = true;
  mode_ = std::min(mode_, mode);
  devices_.push_back(&device);
  return devices_.size() == 1;
}

bool I2cWatch::follow(bool scl, bool sda) {
  const bool scl_was = std::exchange(scl_, scl);
  const bool data_moved = std::exchange(sda_, sda) != sda;
  if (data_moved && scl_was && scl) {
    // SCL has risen even before the device's answer to its fall.
    if (transfer_ && message_.clocks > 0 && device_moved_at_ == now()) forget_last_rise();
    sda ? stopped() : started();
    return false;
  }
  const bool master_moved_data = data_moved && device_moved_at_ != now();
  if (master_moved_data) data_at_ = moment();
  bool calls_nobody = false;
  if (scl != scl_was) {
    if (transfer_) {
      notice_masters();
      message_.both_rose = scl && sda && master_moved_data;
      if (scl) calls_nobody = clock_rose();
      if (!scl) clock_fell();
    } else if (scl) {
      follow_missed_start();
    } else if (master_moved_data && !sda && !missed_start_) {
      missed_start_ = 1;
    }
    (scl ? rose_at_ : fell_at_) = moment();
    if (scl) data_at_.reset();
  }
  check_levels();
  return calls_nobody;
}

// A reset or a clearing of the bus may lower both lines too, but no address follows them.
void I2cWatch::follow_missed_start() {
  if (!missed_start_ || *missed_start_ >> clocks_in_byte != 0) return;
  const unsigned bits = *missed_start_ = *missed_start_ << 1 | (sda_ ? 1 : 0);
  const int address = static_cast<int>(bits >> 2 & 0x7F);
  if (bits >> clocks_in_byte == 0 || !somebody_lives_at(address).value_or(false)) return;
  report_misuse(shared_rule::i2c_start_hold, shortfall_text({}, start_hold, mode_));
}

void I2cWatch::set_fault(bool holds) {
  fault_holds_ = holds;
  if (holds && transfer_) transfer_->excused = true;
}

void I2cWatch::set_flaws(Flaw scl, Flaw sda) {
  flaws_ = {scl, sda};
  check_levels();
}

// Before the first clock, lines that leave x one by one may only look like a start.
void I2cWatch::check_levels() {
  if (!transfer_ || message_.clocks == 0 || transfer_->excused) return;
  for (const bool is_data : {false, true}) {
    const Flaw flaw = flaws_[is_data ? 1 : 0];
    const bool fights = flaw != Flaw::none && !(is_data ? sda_ : scl_);
    if (!fights && !(flaw == Flaw::unknown && scl_)) continue;
    if (std::exchange(transfer_->level_reported, true)) return;
    report_misuse(shared_rule::i2c_line_level,
                  fmt::format("{} is {} {}", is_data ? "SDA" : "SCL",
                              flaw == Flaw::driven_high ? "driven high"
                              : fights                  ? "driven high or unknown"
                                                        : "unknown",
                              fights ? "while the board pulls it low" : "during a transfer"));
  }
}

// At a rate that the bus allows, an I2cMaster keeps every limit. What breaks one in its transfer is
// a fault, a reset or a collision, and no mistake in a host's timing.
void I2cWatch::notice_masters() {
  for (const I2cMaster* master : masters_) {
    if (!master->driving()) continue;
    transfer_->by_our_master = true;
    if (master->manners() == I2cMaster::Manners::barges_in) transfer_->by_a_device = true;
    if (!falls_short(master->period(), period, mode_)) transfer_->excused = true;
  }
}

void I2cWatch::started() {
  const bool repeated = transfer_.has_value();
  if (repeated) review_missing_stop();
  // An I2cMaster may have left without a stop.
  if (!repeated ||
      (transfer_->by_our_master && std::ranges::none_of(masters_, &I2cMaster::driving)))
    transfer_ = Transfer{};
  notice_masters();
  if (fault_holds_) transfer_->excused = true;
  started_at_.reset();
  missed_start_.reset();
  message_ = {moment()};
  if (device_moved_at_ == now()) return;
  started_at_ = moment();
  repeated ? measure(start_setup, rose_at_) : measure(bus_free, stopped_at_);
}

void I2cWatch::stopped() {
  const bool by_master = device_moved_at_ != now();
  // Without a clock, something has only held SDA for a while.
  const bool ends_transfer = transfer_ && transfer_->has_clock;
  if (ends_transfer) {
    if (by_master) review_stop();
    report_timing();
  }
  if (ends_transfer && by_master) {
    stopped_at_ = moment();
    stopped_by_our_master_ = transfer_->by_our_master;
  }
  transfer_.reset();
  missed_start_.reset();
}

void I2cWatch::clock_fell() {
  Transfer& transfer = *transfer_;
  measure(start_hold, std::exchange(started_at_, std::nullopt));
  if (message_.clocks > 0) {
    if (clock_rests() && master_has_let_go()) forget_last_rise();
    message_.last_high = moment() - *rose_at_;
  }
  if (!std::exchange(transfer.has_clock, true)) return;
  measure(high, rose_at_);
  const bool fast = fell_at_ && falls_short(moment() - *fell_at_ + resolution_, period, mode_);
  transfer.fast_cycles = fast ? transfer.fast_cycles + 1 : 0;
  if (!fast || !device_reports_rate_) return report_timing();
  // A clock that is simply too fast breaks most limits, and the device's one report says it all.
  if (transfer.fast_cycles == cycles_that_make_a_rate) transfer.excused = true;
}

bool I2cWatch::clock_rose() {
  Message& message = message_;
  transfer_->before_last_rise = transfer_->too_short;
  measure(low, fell_at_);
  measure(data_setup, data_at_);
  if (message.clocks > 0) measure(period, rose_at_);
  const Time low_time = moment() - fell_at_.value_or(moment());
  message.rose_on_time = !is_below_i2c_limit(low_time, std::exchange(message.last_low, low_time));
  message.bits = message.bits << 1 | (sda_ ? 1 : 0);
  if (++message.clocks % clocks_in_byte != 0) return false;
  message.ended = message.ended || sda_;
  const int byte = static_cast<int>(message.bits >> 1 & 0xFF);
  if (message.clocks == clocks_in_byte) {
    message.first_byte = byte;
    return take_call(!sda_);
  }
  // FFh is what the nine clocks that clear the bus look like.
  const int address = message.first_byte >> 1;
  if (message.refused && !reads() && byte != 0xFF && !transfer_->by_our_master &&
      !written_on_[address]) {
    written_on_[address] = calls_are_settled_ = true;
    report_misuse(
        shared_rule::i2c_nobody_there,
        fmt::format("the master writes on after the refusal of address {:02X}h, where nobody "
                    "answers{}",
                    address, who_is_there()));
  }
  return false;
}

void I2cWatch::measure(Limit limit, std::optional<I2cMoment> since) {
  if (!since || !falls_short(moment() - *since + resolution_, limit, mode_)) return;
  std::optional<Time>& worst = transfer_->too_short[limit];
  worst = std::min(worst.value_or(never), moment() - *since);
}

void I2cWatch::report_timing() {
  Transfer& transfer = *transfer_;
  if (transfer.excused) return;
  for (int n = 0; n < std::ssize(i2c_limits); ++n) {
    const std::optional<Time> time = transfer.too_short[n];
    if (time && !std::exchange(transfer.reported[n], true))
      report_misuse(*i2c_limits[n].rule, shortfall_text(*time, n, mode_));
  }
}

bool I2cWatch::reads() const { return (message_.first_byte & 1) != 0; }

/// Whether SDA was high at the last rise of SCL, or the device's to pull.
bool I2cWatch::master_has_let_go() const {
  const bool is_acknowledgement = message_.clocks % clocks_in_byte == 0;
  const bool device_sends = reads() && message_.clocks > clocks_in_byte;
  return (message_.bits & 1) != 0 || is_acknowledgement != device_sends;
}

/// Whether the last rise of SCL is more than a whole cycle ago.
bool I2cWatch::clock_rests() const {
  const Time cycle = std::max(message_.last_high + message_.last_low,
                              i2c_limits[period].shortest[static_cast<int>(mode_)]);
  return moment() - *rose_at_ > cycle;
}

/// A master that is cut off lets go of SCL at any moment, and that edge is none of its timing.
void I2cWatch::forget_last_rise() { transfer_->too_short = transfer_->before_last_rise; }

void I2cWatch::review_stop() {
  const Message& message = message_;
  const int place = static_cast<int>(message.clocks % clocks_in_byte);  // Of the stop's own clock.
  if (place == 1 && message.clocks > clocks_in_byte) {
    measure(stop_setup, rose_at_);
    if (!reads() || message.ended || message.clocks < 2 * clocks_in_byte) return doubt_.reset();
    if (transfer_->excused || transfer_->by_our_master) return;
    return report_misuse(shared_rule::i2c_last_ack,
                         "the master acknowledges a byte that it has read, and then makes a stop");
  }
  if (message.clocks > 0) forget_last_rise();
  if (place < 2 || reads() || message.ended) return;
  // Nothing but ones is a master that clears the bus.
  const unsigned partial_byte = ((1U << (place - 1)) - 1) << 1;
  if ((message.bits & partial_byte) == partial_byte) return;
  const std::int64_t clocks = message.clocks - 1;
  doubt(shared_rule::i2c_partial_byte,
        fmt::format("a stop comes after {} of a byte's 9 clocks{}", place - 1,
                    clocks % 8 == 0 ? ", as if the master gave each byte only 8" : ""),
        !is_below_i2c_limit(moment() - *rose_at_, message.last_high));
}

/// For a message that a start or the run's end cuts short.
void I2cWatch::review_missing_stop() {
  const Message& message = message_;
  if (message.clocks == 0 || !scl_ || !master_has_let_go()) return;
  const bool between_bytes = message.clocks > 1 && message.clocks % clocks_in_byte == 1;
  if (between_bytes && !message.both_rose && !clock_rests()) return;
  forget_last_rise();
  if (between_bytes && message.both_rose && (message.ended || !reads()))
    doubt(shared_rule::i2c_stop_setup, shortfall_text({}, stop_setup, mode_), message.rose_on_time);
}

// A reset hardly strikes twice in a row at the same moment of a message, or just as an edge is due.
void I2cWatch::doubt(const Rule& rule, const std::string& text, bool on_time) {
  if (transfer_->excused || transfer_->by_our_master) return;
  const Time duration = (message_.both_rose ? *rose_at_ : moment()) - message_.began;
  const std::optional<Doubt> before = std::exchange(doubt_, Doubt{&rule, text, on_time, duration});
  if (before && before->rule == &rule &&
      (before->duration == duration || (before->on_time && on_time)))
    return confirm_doubt();
  report_note(fmt::format("{}; that breaks {}, unless the master was cut off", text, rule.name));
}

void I2cWatch::confirm_doubt() {
  report_misuse(*doubt_->rule, doubt_->text);
  doubt_.reset();
}

void I2cWatch::end_run() {
  if (transfer_ && !transfer_->by_our_master && (transfer_->has_clock || !stopped_by_our_master_)) {
    const bool owes_a_byte = reads() && !message_.ended && message_.clocks > 2 * clocks_in_byte &&
                             message_.clocks % clocks_in_byte == 1;
    if (owes_a_byte && scl_ && !sda_ && clock_rests() && message_.rose_on_time &&
        !transfer_->excused) {
      report_misuse(shared_rule::i2c_last_ack,
                    "the master has acknowledged the last byte that it read, so the device holds "
                    "SDA for the next, and no stop can be made");
    }
    review_missing_stop();
    if (message_.clocks > 0 && scl_ && master_has_let_go()) forget_last_rise();
    report_timing();
    transfer_->excused = true;
  }
  if (doubt_ && doubt_->on_time) confirm_doubt();
  calls_ >= calls_beyond_retries ? report_calls() : review_calls();
}

bool I2cWatch::take_call(bool answered) {
  const int address = message_.first_byte >> 1;
  if (transfer_->by_a_device) return false;
  const bool is_there = answered || somebody_lives_at(address).value_or(false);
  // The reserved addresses above 0 begin the frames of other buses and modes.
  message_.refused = !is_there && (address == 0 || address >= lowest_i2c_address);
  called_zero_ = called_zero_ || (address == 0 && !is_there);
  if (calls_are_settled_ || !is_device_address(address)) return false;
  calls_are_settled_ = is_there;
  if (calls_are_settled_) return false;
  if (calls_ == 0) first_called_ = address;
  scanning_ = scanning_ || address != first_called_;
  if (scanning_) return false;
  // A bench may be polling a device of its own, or another board. Only the run's end tells.
  if (++calls_ == calls_beyond_retries && (transfer_->by_our_master || !somebody_lives_at(address)))
    report_calls();
  return calls_ == 1 && !transfer_->by_our_master;
}

void I2cWatch::report_calls() {
  // A device that does not tell its address may be there, and not ready.
  if (somebody_lives_at(first_called_).value_or(true)) return review_calls();
  if (scanning_ || std::exchange(calls_are_settled_, true)) return;
  report_misuse(shared_rule::i2c_nobody_there,
                fmt::format("the master has made {} calls, all of address {:02X}h, where nobody "
                            "answers{}",
                            calls_, first_called_, who_is_there()));
}

void I2cWatch::review_calls() const {
  if ((calls_ == 0 && !called_zero_) || scanning_ || calls_are_settled_) return;
  report_note(fmt::format("the I2C master has called only address {:02X}h, where nobody answers{}",
                          first_called_, who_is_there()));
}

std::optional<bool> I2cWatch::somebody_lives_at(int address) const {
  std::optional<bool> verdict = false;
  for (const I2cDevice* device : devices_) {
    const std::optional<bool> lives = device->lives_at(address);
    if (!lives) verdict.reset();
    if (lives.value_or(false)) return true;
  }
  return verdict;
}

std::string I2cWatch::who_is_there() const {
  std::string list;
  for (int address = lowest_i2c_address; address <= highest_i2c_address; ++address) {
    if (somebody_lives_at(address).value_or(false))
      list += fmt::format("{} {:02X}h", list.empty() ? "; the board has" : " and", address);
  }
  return list;
}

}  // namespace camsim
