#include "models/cxd1261/cxd1261.hpp"

#include <fmt/core.h>

#include <optional>
#include <utility>

#include "models/cxd1261/rules.hpp"

namespace camsim {
namespace {

using cxd1261::Inputs;

void check_reset_pulse(std::string_view pin, bool was, bool is, Time minimum,
                       std::optional<Time>& fell) {
  if (was && !is) fell = now();
  if (is && !was && fell && now() - *fell < minimum) {
    report_misuse(cxd1261::rule::reset_width,
                  fmt::format("{} was low for {}; the minimum is {}", pin, to_string(now() - *fell),
                              to_string(minimum)));
  }
}

bool has_slow_frame_readout(const Inputs& in) {
  return in.D2 && in.ENB && !in.PS && in.serial.mode == cxd1261::Shutter::Mode::low_speed;
}

}  // namespace

Cxd1261::Cxd1261(const sc_module_name& name, Constants& constants)
    : Chip(name), generator_(constants) {
  int bit = drive::HD;
  for (OutputPin* pin :
       {&HD,   &VD,   &FLD,  &SYNC, &CBLK, &XV1, &XV2, &XV3, &XV4, &XSG1, &XSG2, &XSUB,
        &CLP1, &CLP2, &CLP3, &CLP4, &PBLK, &CL,  &H1,  &H2,  &RG,  &SHP,  &SHD}) {
    player_.connect(bit++, *pin);
  }
  at_start_and_on("follow_inputs", {D1, D2, EXT, ENB, PS, TRIG, ED0, ED1, ED2, HR, VR, HTSG},
                  [this] { follow_inputs(); });
  on("follow_ckin", {CKIN}, [this] { follow_ckin(); });
  on("watch_strobe", {strobe_due_}, [this] { watch_strobe(); });
}

template <typename Edit>
void Cxd1261::change(Edit edit) {
  player_.change(edit);
  if (on_change) on_change();
}

void Cxd1261::end_of_elaboration() {
  if (!CKIN.is_open()) player_.stop_playing();
}

void Cxd1261::power_cycle() {
  shutter_port_ = {};
  inputs_.serial = {};
  ckin_edges_ = 0;
  change([this] { generator_.power_on(CKIN.is_open() ? generator_.clock_at(now()) : 0, inputs_); });
  watch_strobe();
}

void Cxd1261::fit_crystal(std::optional<Frequency> crystal) {
  change([&] {
    generator_.fit_crystal(crystal);
    if (now() == 0s) generator_.power_on(0, inputs_);
  });
}

const cxd1261::Generator& Cxd1261::generator() {
  if (CKIN.is_open()) player_.catch_up();
  return generator_;
}

Inputs Cxd1261::read_inputs() const {
  return {D1, D2, TRIG, ENB, ED0, ED1, ED2, PS, HR, VR, HTSG, EXT, inputs_.serial};
}

void Cxd1261::follow_inputs() {
  const Inputs was = std::exchange(inputs_, read_inputs());
  const bool powering_on = now() == 0s || (!CKIN.is_open() && ckin_edges_ == 0);
  if (!powering_on) {
    inputs_.serial = shutter_port_.follow(now(), was, inputs_, generator_.timing(inputs_.D1));
  }
  check_inputs(was);
  watch_strobe();

  if (powering_on) {
    change([this] { generator_.power_on(0, inputs_); });
  } else if (CKIN.is_open()) {
    change([this] { generator_.set_inputs(generator_.clock_at(now()) + 1, inputs_); });
  } else {
    // An edge in this very delta cycle samples the old levels, whichever process runs first.
    if (CKIN.event()) follow_ckin();
    generator_.set_inputs((ckin_edges_ - 1) / 4 + 1, inputs_);
  }
}

void Cxd1261::watch_strobe() {
  const Time due = shutter_port_.watch_strobe(now(), inputs_);
  strobe_due_.cancel();
  if (due != never) strobe_due_.notify(to_kernel(due - now()));
}

// Both edges count: RG, SHP and SHD are half a CKIN period wide.
void Cxd1261::follow_ckin() {
  const bool rise_is_next = ckin_edges_ % 2 == 0;
  if (CKIN.read() != rise_is_next) return;
  generator_.run_to(ckin_edges_ / 4);
  player_.write_ports(generator_.levels(ckin_edges_++));
}

void Cxd1261::check_inputs(const Inputs& was) {
  if (inputs_.EXT) {
    check_reset_pulse("HR", was.HR, inputs_.HR, 350ns, hr_fell_);
    check_reset_pulse("VR", was.VR, inputs_.VR, 64us, vr_fell_);
  }
  if (inputs_.EXT && inputs_.HTSG && !(was.EXT && was.HTSG)) {
    report_misuse(cxd1261::rule::htsg_with_ext, "HTSG is high and is ignored");
  }
  if (has_slow_frame_readout(inputs_) && !has_slow_frame_readout(was)) {
    report_misuse(cxd1261::rule::low_speed_frame_readout, "half of the rows are never read out");
  }
}

}  // namespace camsim
