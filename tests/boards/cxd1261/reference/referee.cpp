#include "tests/boards/cxd1261/reference/referee.hpp"

#include <Vcxd1261.h>
#include <fmt/core.h>

#include <bit>

namespace camsim::test {
namespace {

constexpr const char* output_names[] = {
    "HD",   "VD",   "FLD",  "SYNC", "CBLK", "XV1", "XV2", "XV3", "XV4", "XSG1", "XSG2", "XSUB",
    "CLP1", "CLP2", "CLP3", "CLP4", "PBLK", "CL",  "H1",  "H2",  "RG",  "SHP",  "SHD"};

template <typename... Levels>
PinMask pack(Levels... levels) {
  PinMask word = 0;
  int bit = 0;
  ((word |= PinMask{levels} << bit++), ...);
  return word;
}

}  // namespace

Referee::Referee(const Script& script)
    : script_(script),
      next_change_(script.changes.begin()),
      inputs_(script.at_power_on),
      chip_(std::make_unique<Vcxd1261>()) {
  chip_->CKIN = 0;
  drive_inputs();
}

Referee::~Referee() { chip_->final(); }

bool Referee::judge(PinMask model) {
  chip_->CKIN = quarter() % 2 == 0;
  chip_->eval();
  const PinMask reference = outputs();
  model &= drive::line_rate_pins | drive::pixel_rate_pins;
  if (model != reference) {
    verdict_.difference = describe(model, reference);
    return false;
  }
  for (PinMask fell = previous_ & ~reference; fell != 0; fell &= fell - 1) {
    ++verdict_.falls[std::countr_zero(fell)];
  }
  previous_ = reference;

  bool changed = false;
  for (; next_change_ != script_.changes.end() && next_change_->first == quarter();
       ++next_change_) {
    inputs_.*next_change_->second.pin = next_change_->second.level;
    changed = true;
  }
  if (changed) drive_inputs();
  ++verdict_.quarters;
  return changed;
}

void Referee::drive_inputs() {
  chip_->D1 = inputs_.D1;
  chip_->D2 = inputs_.D2;
  chip_->TRIG = inputs_.TRIG;
  chip_->ENB = inputs_.ENB;
  chip_->ED0 = inputs_.ED0;
  chip_->ED1 = inputs_.ED1;
  chip_->ED2 = inputs_.ED2;
  chip_->PS = inputs_.PS;
  chip_->HR = inputs_.HR;
  chip_->VR = inputs_.VR;
  chip_->HTSG = inputs_.HTSG;
  chip_->EXT = inputs_.EXT;
  chip_->eval();
}

PinMask Referee::outputs() const {
  const Vcxd1261& c = *chip_;
  return pack(c.HD, c.VD, c.FLD, c.SYNC, c.CBLK, c.XV1, c.XV2, c.XV3, c.XV4, c.XSG1, c.XSG2, c.XSUB,
              c.CLP1, c.CLP2, c.CLP3, c.CLP4, c.PBLK, c.CL, c.H1, c.H2, c.RG, c.SHP, c.SHD);
}

std::string Referee::describe(PinMask model, PinMask reference) const {
  std::string text =
      fmt::format("in clock {}, quarter {}, only the model has", quarter() / 4, quarter() % 4);
  for (PinMask wrong = model ^ reference; wrong != 0; wrong &= wrong - 1) {
    const int bit = std::countr_zero(wrong);
    text += fmt::format(" {}={:d}", output_names[bit], is_high(model, bit));
  }
  return text;
}

}  // namespace camsim::test
