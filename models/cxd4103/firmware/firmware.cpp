#include "models/cxd4103/firmware/firmware.hpp"

#include <utility>

#include "models/cxd4103/firmware/sync_control.hpp"

namespace camsim::cxd4103 {

void Firmware::reset(PortLevels ports) {
  parameters_.reset();
  commands_.reset();
  setting_watch_ = {};
  hidden_ = {};
  switches_ = {};
  exposure_ = {};
  blemish_search_ = {};
  scaled_.clear();
  port_drivers_.configure(parameters_);
  port_drivers_.read_inputs(ports, parameters_);
  apply_mode_defaults(mode(), parameters_);
  mode_of_defaults_ = &mode();
}

void Firmware::boot(ByteView eeprom_image, PortLevels ports) {
  load_image(eeprom_image, parameters_);
  stored_.copy_values(parameters_);
  port_drivers_.configure(parameters_);
  port_drivers_.read_inputs(ports, parameters_);
  white_balance_.boot(parameters_);
}

/// With an EEPROM only SETUP follows, as one of the parameters that `control_picture` rewrites.
void Firmware::follow_mode() {
  const Mode& before = *std::exchange(mode_of_defaults_, &mode());
  if (&before == &mode() || store_.valid()) return;
  change_mode_defaults(before, mode(), parameters_);
  change_mode_defaults(before, mode(), stored_);
}

// Whoever writes last wins: the host, then the algorithms (Priority1), then the port drivers. The
// ports are also read first, because the algorithms obey them.
void Firmware::run_field(const Observations& seen) {
  commands_.latch();
  port_drivers_.read_inputs(seen.ports, parameters_);
  commands_.watch().check_after_ports();
  // A factor lasts for one field, so that none is left under CPUHOLD to be stored and applied
  // twice.
  if (choices_.hold_unscales) undo_scaling(std::exchange(scaled_, {}), stored_, parameters_);
  if (!parameters_.is("CPUHOLD")) {
    Context context{parameters_, stored_,       hidden_,
                    store_,      mode(),        seen.timing,
                    seen.field,  seen.suspects, seen.s0_has_signal,
                    choices_};
    follow_mode();
    switches_.read(parameters_);
    control_sync(context, switches_);
    control_clamp(context);
    exposure_.run(context);
    white_balance_.run(context, switches_);
    blemish_search_.run(context);
    scaled_ = control_picture(context, exposure_.y_gain());
    port_drivers_.read_inputs(seen.ports, parameters_);
  }
  commands_.watch().check_after_firmware();
  setting_watch_.review(parameters_);
  store_parameters();
}

/// A stored SETUP is read by the stored MODESEL, so a new MODESEL takes its SETUP along.
void Firmware::store_parameters() {
  constexpr int mode_byte = Parameters::Name("MODESEL").bits().address;
  constexpr int set_up_byte = Parameters::Name("SETUP").bits().address;
  if (choices_.set_up_follows_mode && store_.saves(mode_byte) && !store_.saves(set_up_byte)) {
    if (const int level = set_up_in(mode(), stored_); level != stored_.get("SETUP")) {
      stored_.set("SETUP", level);
      store_.write(stored_at(set_up_byte), stored_.bytes().subspan(set_up_byte, 1));
    }
  }
  store_.take_snapshot(parameters_, stored_);
}

}  // namespace camsim::cxd4103
