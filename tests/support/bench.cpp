#include "tests/support/bench.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace camsim::test {
namespace {

std::vector<Assignment> assignments(const std::string& settings) {
  std::vector<Assignment> all;
  for (const std::string& text : split(settings, " "))
    all.push_back(Assignment::parse(text, "test"));
  return all;
}

}  // namespace

Bench::Bench(const std::string& board, const std::string& settings)
    : EnteredSimulation({.board = board, .set = assignments(settings), .print_reports = false}) {}

void Bench::set(const std::string& settings) {
  apply([&] {
    for (const Assignment& assignment : assignments(settings)) names().prepare(assignment)();
  });
}

std::string Bench::serial(ByteView request, std::optional<int> baud) {
  HostSerial& cable = *board().serial();
  Bytes reply;
  const HostSerial::Listener listener(cable, [&](Byte byte) { reply.push_back(byte); });
  cable.send(request, {baud});
  REQUIRE(run_until([&] { return cable.idle(); }, now() + 60s));

  return to_hex(reply);
}

I2cTransfer Bench::i2c(const I2cTransfer& transfer) {
  std::optional<I2cTransfer> done;
  board().i2c()->submit(transfer, [&](const I2cTransfer& result) { done = result; });
  REQUIRE(run_until([&] { return done.has_value(); }, now() + 60s));
  return *done;
}

std::string Bench::i2c(int address, const std::string& write, std::size_t read) {
  I2cTransfer transfer;
  if (!write.empty() || read == 0)
    transfer.messages.push_back({address, false, parse_bytes(write)});
  if (read > 0) transfer.messages.push_back({address, true, Bytes(read)});
  const I2cTransfer done = i2c(transfer);
  if (done.status != I2cStatus::ok || read == 0) return std::string(to_string(done.status));
  return to_hex(done.messages.back().data);
}

long Bench::broke(std::string_view rule) const {
  const auto found = reports().counts().find(rule);
  return found == reports().counts().end() ? 0 : found->second;
}

Capture::Capture(Bench& bench, const std::string& pins) : bench_(bench) {
  PinMask mask = 0;
  for (const std::string& pin : split(pins, " ")) mask |= mask_of(bench.names().at(pin).pin.bit);
  bench.board().pins().watch(*this, mask);
}

void Capture::take(std::span<const Sample> samples) {
  for (const Sample& sample : samples) {
    if (!samples_.empty() && samples_.back().at == sample.at) samples_.pop_back();
    samples_.push_back(sample);
  }
}

const std::vector<Sample>& Capture::samples() {
  bench_.board().pins().flush();
  return samples_;
}

std::vector<Time> Capture::edges(const std::string& pin, bool rising) {
  const int bit = bench_.names().at(pin).pin.bit;
  std::vector<Time> times;
  bool level = is_high(samples().front().levels, bit);
  for (const Sample& sample : samples_) {
    if (std::exchange(level, is_high(sample.levels, bit)) != rising && level == rising) {
      times.push_back(sample.at);
    }
  }
  return times;
}

bool Capture::level_at(const std::string& pin, Time time) {
  const auto after = std::ranges::upper_bound(samples(), time, {}, &Sample::at);
  return is_high(std::prev(after)->levels, bench_.names().at(pin).pin.bit);
}

Path file_with(const std::string& name, std::string_view text) {
  static const TemporaryFolder folder;
  write_file(folder.path() / name, text);
  return folder.path() / name;
}

}  // namespace camsim::test
