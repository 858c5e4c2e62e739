#include "models/mcb100/controller.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "models/mcb100/hardware.hpp"
#include "models/mcb100/packets.hpp"
#include "models/mcb100/rules.hpp"

namespace camsim::mcb100 {
namespace {

constexpr int controller_starts = 7;
constexpr int normal_from = 8;

/// Assumed: three fixed SPEC codes in a row give the AGCCONT at which a fall begins, that at which
/// it ends, and what is then left, in 1/255.
double share_left(const Parameters& p, Parameters::Name first) {
  const double start = p.get(first);
  const double span = std::max(p.get(first, 1) - start, 1.0);
  return std::lerp(1, p.get(first, 2) / 255.0,
                   std::clamp((p.get("AGCCONT") - start) / span, 0.0, 1.0));
}

void update_quadrants(Parameters& p) {
  for (int n = 0; n < 4; ++n) {
    const auto take = [&](Parameters::Name to, Parameters::Name from) {
      p.set(to.bits(n), p.get(from));
    };
    if ((p.get("RBQUAD") >> n & 1) == 0) continue;
    if (p.is("CONGAIN")) take("RYGAIN#", "RYGAIN"), take("BYGAIN#", "BYGAIN");
    if (p.is("CONHUE")) take("RYHUE#", "RYHUE"), take("BYHUE#", "BYHUE");
  }
}

}  // namespace

Controller::Controller(EepromCells& cells, Constants& constants)
    : parameters_(constants),
      delivered_(parameters_),
      link_([this](int category, int byte) { return output(category, byte); }, constants),
      store_(cells),
      exposure_(constants),
      white_balance_(constants),
      buffer_(exposure_.centre()),
      e2rsw_timeout_fields_(constants.assume("serial.e2rsw_patience", 300, 1, 100'000,
                                             "idle fields after which E2RSW counts as forgotten")),
      disturbance_fields_(constants.switched(
          correction::eeprom_disturbance, 60, 0, 1'000'000,
          "fields for which a read disturbs the picture once E2RSW is 0; 0: never")) {}

void Controller::reset() {
  parameters_.reset();
  delivered_.reset();
  suppression_ = {};
  link_.reset();
  store_.reset();
  buffer_.clear();
  field_ = buffer_used_ = disturbed_for_ = 0;
  last_vsub_ = parameters_.get("VSUB");
}

void Controller::set_everywhere(Bits bits, int value) {
  parameters_.set(bits, value);
  delivered_.set(bits, value);
}

Byte Controller::offer(bool prohibited, Time now) {
  prohibited_ = prohibited;
  return link_.offer(now);
}

Byte Controller::exchange(Byte byte, bool framed, bool prohibited, Time now) {
  prohibited_ = prohibited;
  return link_.exchange(byte, framed, now);
}

Byte Controller::output(int category, int byte) {
  const BufferPart part = buffer_part(category);
  if (byte > part.size) {
    const bool lost = prohibited_ && part.size == 0;
    return lost || byte > category_sizes[category] ? 0 : parameters_.byte(at(category, byte));
  }
  buffer_used_ = field_;
  if (byte == 1 && parameters_.is("E2RSW") && parameters_.byte(at(8, 5)) >> 4 != 0)
    report_misuse(rule::eeprom_still_reading,
                  fmt::format("CAT{} was fetched while the EEPROM was being read", category));
  return buffer_.byte(parameters_, part.start + byte - 1);
}

void Controller::begin_field(const imaging::FieldStatistics& field, Time now) {
  ++field_;
  if (field_ < normal_from) power_on_step(static_cast<int>(field_) + 1);
  const bool reading = store_.execute(buffer_.block());
  watch_substrate();
  if (const auto packet = link_.collect(now)) apply_packet(*packet, parameters_);
  last_vsub_ = parameters_.get("VSUB");
  store_.latch(parameters_);
  field_ + 1 < controller_starts ? exposure_.follow_host(parameters_) : control(field, reading);
  deliver(reading);
}

/// For a value from the EEPROM or a setting. One from a packet is the host's mistake.
void Controller::watch_substrate() const {
  const int code = parameters_.get("VSUB");
  if (code == last_vsub_ || vsub_in_range(code)) return;
  report_note(fmt::format("VSUB is {:.2f} V, outside its range of 5 to 12.75 V",
                          Specimen::vsub_volts(parameters_)));
}

/// Section 10-8-3. Assumed: without its three settings, what a read has left in CAT6's part of the
/// output buffer goes out as the white balance gains.
void Controller::deliver(bool reading) {
  const Parameters& p = parameters_;
  if (!p.is("MCR") && p.is("SPRS") && p.is("SW")) {
    disturbed_for_ = 0;
  } else if (reading) {
    disturbed_for_ = disturbance_fields_;
    std::ranges::copy(buffer_.block().subspan(buffer_part(6).start, stray_gains_.size()),
                      stray_gains_.begin());
  }
  if (reading) return;
  delivered_.copy_values(p);
  if (disturbed_for_ == 0) return;
  int address = at(6, 1);
  for (const Byte gain : stray_gains_) delivered_.set_byte(address++, gain);
  if (!p.is("E2RSW")) --disturbed_for_;
}

void Controller::power_on_step(int step) {
  store_.load(step, parameters_);
  if (step == controller_starts) white_balance_.boot(parameters_);
  if (step == normal_from) link_.listen();
}

void Controller::watch_read_switch(bool reading) {
  if (!parameters_.is("E2RSW")) buffer_used_ = field_;
  if (field_ - buffer_used_ != e2rsw_timeout_fields_) return;
  report_misuse(rule::e2rsw_left_set,
                fmt::format("AE and AWB have seen nothing for {} fields{}", e2rsw_timeout_fields_,
                            reading ? ", and the EEPROM is still being read" : ""));
}

void Controller::control(const imaging::FieldStatistics& field, bool reading) {
  Parameters& p = parameters_;
  update_quadrants(p);
  watch_read_switch(reading);
  // The detector's sums come through the same buffer as the EEPROM's data.
  const imaging::FieldStatistics* seen = reading || p.is("E2RSW") ? nullptr : &field;
  const bool stopped = p.is("MCR");
  stopped || p.is("AE") ? exposure_.follow_host(p) : exposure_.run(p, seen);
  stopped || p.is("AWB") ? white_balance_.follow_host(p) : white_balance_.run(p, seen);
  if (seen != nullptr) buffer_.fill(p, field);
  if (reading) return;
  suppression_ = stopped || p.is("SPRS")
                     ? Suppression{}
                     : Suppression{share_left(p, "SPEC31"), share_left(p, "SPEC34")};
}

}  // namespace camsim::mcb100
