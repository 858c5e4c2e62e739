// A board for one test case.
#pragma once

#include <optional>

#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"
#include "sim/simulation/simulation.hpp"
#include "tests/support/catch.hpp"

namespace camsim::test {

class Bench : public EnteredSimulation {
 public:
  /// `settings`: "D1=1 PS=0"
  explicit Bench(const std::string& board, const std::string& settings = {});

  void set(const std::string& settings);
  double get(const std::string& name) { return std::get<double>(names().at(name).get()); }
  void wait(const std::string& time) { run_until(now() + resolve(Duration(time))); }

  /// Sends bytes, and returns in hexadecimal all that comes back until both ends are idle.
  std::string serial(ByteView request, std::optional<int> baud = {});
  std::string serial(const std::string& request) { return serial(parse_bytes(request)); }

  /// Returns the bytes read in hexadecimal, or the status if that is not "ok".
  std::string i2c(int address, const std::string& write, std::size_t read = 0);
  I2cTransfer i2c(const I2cTransfer& transfer);

  long broke(std::string_view rule) const;
  std::string log() const { return join(reports().lines(), "\n"); }
};

/// Keeps what some pins do from now on.
class Capture : private SampleSink {
 public:
  Capture(Bench& bench, const std::string& pins);
  ~Capture() override { bench_.board().pins().forget(*this); }

  const std::vector<Sample>& samples();
  std::vector<Time> rises(const std::string& pin) { return edges(pin, true); }
  std::vector<Time> falls(const std::string& pin) { return edges(pin, false); }
  bool level_at(const std::string& pin, Time time);

 private:
  void take(std::span<const Sample> samples) override;
  std::vector<Time> edges(const std::string& pin, bool rising);

  Bench& bench_;
  std::vector<Sample> samples_;
};

/// A file with this text, for as long as the process lives.
Path file_with(const std::string& name, std::string_view text);

}  // namespace camsim::test
