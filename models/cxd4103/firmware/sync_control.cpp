#include "models/cxd4103/firmware/sync_control.hpp"

#include "models/cxd4103/firmware/white_balance.hpp"
#include "models/cxd4103/rules.hpp"

namespace camsim::cxd4103 {
namespace {

void shift_phase(Context& context, const ShiftSwitches& switches) {
  Parameters& p = context.parameters;
  const int half_lines = context.mode.television->lines;
  if (switches.preset()) {
    p.set("CTRLSFTVL", "CTRLSFTVM", p.get("PRSTSFTVL", "PRSTSFTVM"));
  } else if (switches.step() != 0) {
    p.set("CTRLSFTVL", "CTRLSFTVM",
          (p.get("CTRLSFTVL", "CTRLSFTVM") + switches.step() + half_lines) % half_lines);
  } else if (switches.released()) {
    context.keep("CTRLSFTVL", 2);
  }
}

}  // namespace

void control_sync(Context& context, const ShiftSwitches& switches) {
  Parameters& p = context.parameters;
  if (p.is("SGHOLD")) return;
  if (p.is("ATMODEON")) p.set("SGMODE", context.s0_has_signal ? 1 : 0);
  const bool line_lock = p.is("SGMODE");
  if (line_lock && !p.is("HVPLL") && !has_pll(p.get("MODESEL"))) {
    report_misuse(rule::line_lock_mode, "line lock was chosen in a mode with one crystal");
  }
  p.set("INTEXT", line_lock ? 1 : 0);
  p.set("HVPLL", line_lock ? 1 : 0);
  if (line_lock && p.get("AWBMODE") != WhiteBalanceControl::manual) shift_phase(context, switches);

  if (p.is("SSELOFF")) return;
  for (const Parameters::Name name :
       std::initializer_list<Parameters::Name>{"S0IN", "S1IN", "S2SEL", "S3SEL", "S4SEL"}) {
    p.set(name, context.stored.get(name));
  }
  if (line_lock || p.is("ATMODEON")) p.set("S0IN", 1);
}

}  // namespace camsim::cxd4103
