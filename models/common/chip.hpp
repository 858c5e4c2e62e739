// The base of every chip's module, by which a report finds the name of its chip.
#pragma once

#include "models/common/systemc.hpp"

namespace camsim {

class Diagnostics;

/// A report that comes from one of this module's processes, or from those of its children, bears
/// the module's name.
class Chip : public Module {
 public:
  /// While this exists, reports bear the chip's name whichever process is running. Make one in each
  /// public function that may report; the chip's `EdgePlayer` does so for all that runs inside its
  /// `catch_up` and `change`. No simulated time may pass meanwhile.
  class Reporting {
   public:
    explicit Reporting(const Chip& chip);
    Reporting(const Reporting&) = delete;
    ~Reporting();

   private:
    Diagnostics& diagnostics_;
    const Chip* outer_;
  };

  /// Returns the chip that `object` is or lies in, or null. Of nested chips it is the outermost,
  /// because a module may have an EEPROM inside it that its users do not know of.
  static const Chip* around(const sc_core::sc_object* object);

 protected:
  explicit Chip(const sc_module_name& name) : Module(name) {}
};

}  // namespace camsim
