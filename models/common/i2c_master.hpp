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

  /// Told of each start and stop condition that another device makes.
  std::function<void()> on_foreign_condition;

  I2cMaster(const sc_module_name& name, int hertz, Manners manners);

  void set_rate(int hertz);

  /// Transfers run one after another.
  void submit(I2cTransfer transfer, Done done);
  bool busy() const { return !queue_.empty(); }
  /// The transfer in hand has made its stop, and only its `done` is still to come.
  bool finishing() const { return finishing_; }
  /// Lets go of both lines at once, with no stop, and forgets all transfers.
  void abandon();

 private:
  struct Job {
    I2cTransfer transfer;
    Done done;
  };

  void work();
  void run(I2cTransfer& transfer);
  void exchange(I2cMessage& message);
  void follow_data_line();
  void await_free_bus();
  void clear_bus();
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
  bool sda_ = true;
  bool driving_ = false;
  bool finishing_ = false;
  bool may_be_stranded_ = false;  // A device may be left in the middle of a byte.
  Time own_condition_at_ = never;
  sc_core::sc_process_handle worker_;
};

}  // namespace camsim
