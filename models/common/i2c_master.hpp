// An I2C master, bit by bit, with clock stretching and arbitration.
#pragma once

#include <deque>
#include <functional>

#include "models/common/i2c.hpp"
#include "models/common/systemc.hpp"

namespace camsim {

class I2cMaster : public Module {
 public:
  using Done = std::function<void(I2cTransfer&)>;

  /// Whether a transfer waits for another master's to end, or collides with it.
  enum class Manners { waits_for_bus, barges_in };

  OpenDrainPin SCL{"SCL"};
  OpenDrainPin SDA{"SDA"};

  I2cMaster(const sc_module_name& name, int hertz, Manners manners);

  void set_rate(int hertz);

  /// Transfers run one after another.
  void submit(I2cTransfer transfer, Done done);
  bool busy() const { return !queue_.empty(); }

 private:
  struct Job {
    I2cTransfer transfer;
    Done done;
  };

  void work();
  void run(I2cTransfer& transfer);
  void exchange(I2cMessage& message);
  void await_free_bus();
  void start();
  void stop();
  bool write_byte(Byte byte);
  Byte read_byte(bool acknowledge);
  void write_bit(bool level);
  bool clock_bit(bool level);
  void raise_clock(bool data);
  bool lost_bus() const;

  Manners manners_;
  Time high_time_{};
  Time low_time_{};
  std::deque<Job> queue_;
  sc_event submitted_;
  I2cStatus status_ = I2cStatus::ok;
  bool bus_taken_ = false;
};

}  // namespace camsim
