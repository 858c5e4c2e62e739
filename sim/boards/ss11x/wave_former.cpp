#include "sim/boards/ss11x/wave_former.hpp"

#include "models/cxd4103/corrections.hpp"

namespace camsim {

// With no lag, a short exposure in line lock would always catch the lamp as it goes out.
WaveFormer::WaveFormer(const sc_module_name& name, Constants& constants)
    : Module(name),
      lag_degrees_(constants.switched(cxd4103::correction::wave_former_lag, 120, 0, 179,
                                      "degrees by which S0 follows the lamp's mains")) {}

void WaveFormer::drive(Wire& wire, const std::function<double()>& hertz) {
  if (lag_degrees_ == 0) return mains_wave_.drive(wire, hertz);
  mains_wave_.drive(lamp_phase_, hertz);
  on("start_lag", {lamp_phase_.value_changed_event()}, [=, this] {
    lag_over_.notify(to_kernel(hertz() > 0 ? from_seconds(lag_degrees_ / 360.0 / hertz()) : 0s));
  });
  on("drive_wire", {lag_over_}, [this, &wire] { wire.write(lamp_phase_.read()); });
}

}  // namespace camsim
