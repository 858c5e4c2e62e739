// What the firmware's algorithms share while they run, once a field.
#pragma once

#include "models/cxd4103/agc.hpp"
#include "models/cxd4103/corrections.hpp"
#include "models/cxd4103/modes.hpp"
#include "models/cxd4103/store.hpp"
#include "models/imaging/processing/metering.hpp"

namespace camsim::cxd4103 {

enum AdjustMode {
  adjust_agc_minimum = 0x20,
  adjust_white_balance = 0x21,
  adjust_blemishes = 0x22,
  monitor_gains = 0x31,
  monitor_ratios = 0x32,
};

/// A pixel that stood out from its neighbours in the last field.
struct Suspect {
  int row;
  int column;
  int level;
  int surroundings;
};

/// The hardware's registers that the notes do not name, and that no host can reach.
struct HiddenRegisters {
  Time exposure = never;    ///< `never`: no XSUB.
  double digital_gain = 1;  ///< Makes up what whole lines of exposure cannot.
};

struct Context {
  Parameters& parameters;
  /// As in the EEPROM: what the firmware starts from when it rewrites a parameter.
  const Parameters& stored;
  HiddenRegisters& hidden;
  Store& store;
  const Mode& mode;
  const DriveTiming& timing;

  const imaging::FieldStatistics& field;
  std::span<const Suspect> suspects;
  bool s0_has_signal;
  Choices choices = {};

  /// Writes these bytes to the EEPROM, if there is a valid one.
  void keep(Parameters::Name first, int count) const {
    if (store.valid()) store.save(first.bits().address, count);
  }
};

inline imaging::CentreWindow centre_window(const Parameters& parameters) {
  const bool mirror = parameters.is("MIRROR");
  return {mirror ? parameters.get("OPDW4HSTM") : parameters.get("OPDW4HST"),
          mirror ? parameters.get("OPDW4VSTM") : parameters.get("OPDW4VST"),
          parameters.get("OPDW4HW"), parameters.get("OPDW4VW")};
}

}  // namespace camsim::cxd4103
