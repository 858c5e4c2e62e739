// The microcontroller: power-on, and then packets, EEPROM, AE, AWB and suppress in each field.
#pragma once

#include <array>

#include "models/mcb100/exposure.hpp"
#include "models/mcb100/link.hpp"
#include "models/mcb100/output_buffer.hpp"
#include "models/mcb100/store.hpp"
#include "models/mcb100/white_balance.hpp"

namespace camsim::mcb100 {

/// The shares that high gain leaves, in registers that no host can reach.
struct Suppression {
  double chroma = 1;
  double aperture = 1;
};

class Controller {
 public:
  Controller(EepromCells& cells, Constants& constants);

  /// Switches on: the first field begins.
  void reset();
  void begin_field(const imaging::FieldStatistics& field, Time now);

  /// Calls `Link::offer`. While `prohibited`, only the output buffer can be read.
  Byte offer(bool prohibited, Time now);
  /// Calls `Link::exchange`. While `prohibited`, only the output buffer can be read.
  Byte exchange(Byte byte, bool framed, bool prohibited, Time now);

  Parameters& parameters() { return parameters_; }
  /// What the circuits and the EVR were last sent. A field that reads the EEPROM sends nothing.
  const Parameters& delivered() const { return delivered_; }
  /// Sets a parameter at once, both in the controller and in the circuits.
  void set_everywhere(Bits bits, int value);
  const Suppression& suppression() const { return suppression_; }
  const Link& link() const { return link_; }
  bool storing() const { return link_.full() || store_.about_to_write(); }
  /// Fields begun since the first.
  Tick field() const { return field_; }

 private:
  Byte output(int category, int byte);
  void power_on_step(int step);
  void watch_read_switch(bool reading);
  void watch_substrate() const;
  void deliver(bool reading);
  void control(const imaging::FieldStatistics& field, bool reading);

  Parameters parameters_;
  Parameters delivered_;
  Suppression suppression_;
  Link link_;
  Store store_;
  ExposureControl exposure_;
  WhiteBalanceControl white_balance_;
  OutputBuffer buffer_;
  int e2rsw_timeout_fields_;
  int disturbance_fields_;
  int disturbed_for_ = 0;  // Fields, which run only while E2RSW is 0.
  std::array<Byte, 3> stray_gains_{};
  int last_vsub_ = 0;
  Tick field_ = 0;
  Tick buffer_used_ = 0;  // The last field in which that was free, filled or fetched.
  bool prohibited_ = false;
};

}  // namespace camsim::mcb100
