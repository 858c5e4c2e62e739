#include "models/cxd4103/controls.hpp"

#include <algorithm>

#include "models/cxd4103/firmware/context.hpp"

namespace camsim::cxd4103 {
namespace {

using Running = bool (*)(const Parameters&);

constexpr Running always = [](const Parameters&) { return true; };
constexpr Running routes_sync = [](const Parameters& p) {
  return !p.is("SGHOLD") && !p.is("SSELOFF");
};
constexpr Running chooses_sync = [](const Parameters& p) { return !p.is("SGHOLD"); };
constexpr Running switches_sync = [](const Parameters& p) {
  return !p.is("SGHOLD") && p.is("ATMODEON");
};
constexpr Running suppresses_aperture = [](const Parameters& p) { return !p.is("VHAPGCTL"); };
constexpr Running balances = [](const Parameters& p) { return !p.is("AWBHOLD"); };
constexpr Running calibrates = [](const Parameters& p) {
  return !p.is("AWBHOLD") && p.get("ADJMODE") == adjust_white_balance && p.is("PREWBMODE");
};
constexpr Running exposes = [](const Parameters& p) { return !p.is("AEHOLD"); };
constexpr Running drives_iris = [](const Parameters& p) {
  return !p.is("AEHOLD") && p.is("MIRIS");
};
constexpr Running clamps = [](const Parameters& p) { return !p.is("CLMPHOLD"); };

constexpr Control firmware_controls[] = {
    {at(1, 7), at(1, 7), 0xC0, routes_sync, "SSELOFF=1"},
    {at(1, 8), at(1, 8), 0xFF, routes_sync, "SSELOFF=1"},
    {at(2, 4), at(2, 4), 0x3C, suppresses_aperture, "VHAPGCTL=1"},
    {at(2, 6), at(2, 8), 0xFF, always, "CPUHOLD=1"},
    {at(2, 10), at(2, 10), 0x3F, always, "CPUHOLD=1"},
    {at(2, 11), at(2, 11), 0x1E, always, "CPUHOLD=1"},
    {at(2, 30), at(2, 52), 0xFF, always, "CPUHOLD=1"},
    {at(4, 1), at(4, 1), 0xFF, balances, "AWBHOLD=1"},
    {at(4, 3), at(4, 7), 0xFF, balances, "AWBHOLD=1"},
    {at(7, 1), at(7, 1), 0x03, chooses_sync, "SGHOLD=1"},
    {at(8, 3), at(8, 3), 0xFF, exposes, "AEHOLD=1"},
    {at(8, 4), at(8, 4), 0xFF, drives_iris, "MIRIS=0"},
    {at(11, 10), at(11, 12), 0xFF, clamps, "CLMPHOLD=1"},
    {at(17, 17), at(17, 17), 0x02, switches_sync, "ATMODEON=0"},
    {at(19, 2), at(19, 19), 0xFF, calibrates, "ADJMODE=0"},
};

}  // namespace

const Control* control_of(Bits bits, const Parameters& parameters) {
  if (parameters.is("CPUHOLD")) return nullptr;
  const auto* found = std::ranges::find_if(firmware_controls, [&](const Control& control) {
    return control.covers(bits) && control.running(parameters);
  });
  return found != std::end(firmware_controls) ? found : nullptr;
}

const Field* first_moved(int address, int count, const Parameters& parameters,
                         const Parameters& stored) {
  for (const Field& field : parameters.fields()) {
    const Bits bits = field.bits;
    if (bits.last_address() < address || bits.address >= address + count) continue;
    // These follow the straps and S0, as they will again after a restart.
    if (field.name == "SETUP" || field.name == "SGMODE") continue;
    if (parameters.get(bits) != stored.get(bits) && control_of(bits, parameters) != nullptr)
      return &field;
  }
  return nullptr;
}

}  // namespace camsim::cxd4103
