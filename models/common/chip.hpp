// The base of every chip's module, by which a report finds the name of its chip.
#pragma once

#include "models/common/systemc.hpp"

namespace camsim {

class Diagnostics;

/// A report that comes from one of this module's processes, or from those of its children, bears
/// the module's name.
class Chip : public Module {
 protected:
  explicit Chip(const sc_module_name& name) : Module(name) {}

  /// While this exists, reports bear the chip's name whichever process is running. Make one in each
  /// public function that may report. No simulated time may pass meanwhile.
  class Reporting {
   public:
    explicit Reporting(const Chip& chip);
    Reporting(const Reporting&) = delete;
    ~Reporting();

   private:
    Diagnostics& diagnostics_;
    const Chip* outer_;
  };
};

}  // namespace camsim
