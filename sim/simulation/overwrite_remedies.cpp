#include "sim/simulation/overwrite_remedies.hpp"

#include <fmt/core.h>

#include "models/cxd4103/controls.hpp"
#include "models/cxd4103/firmware/port_drivers.hpp"

namespace camsim {
namespace {

int register_value(const Names& names, std::string_view name) {
  return static_cast<int>(std::get<double>(names.at(name).get()));
}

std::string also_set(std::string_view assignment) {
  return fmt::format("set {} as well", assignment);
}

std::string ss11x_remedy(const Names& names, const Field& field) {
  Constants unused;
  cxd4103::Parameters parameters(unused);
  for (const Field& each : parameters.fields())
    parameters.set(each.bits, register_value(names, each.name));
  cxd4103::PortDrivers drivers;
  drivers.configure(parameters);
  const cxd4103::PortLevels ports = drivers.inputs_for(field.bits, parameters);
  std::string pins;
  for (std::size_t n = 0; n < ports.size(); ++n) {
    if (ports[n]) pins += fmt::format("{}P{}", pins.empty() ? "" : ", ", n);
  }
  const cxd4103::Control* control = cxd4103::control_of(field.bits, parameters);
  if (ports.any() && control == nullptr)
    return fmt::format("use {} instead, or {}", pins, also_set("PDRHOLD=1"));
  if (field.name == "CCDLEV") return also_set("ADJMODE=0x20");
  return also_set(control != nullptr && ports.none() ? control->release : "CPUHOLD=1");
}

std::string mcb100_remedy(const Field& field) {
  const std::string& name = field.name;
  if (name == "AGCCONT" || name.starts_with("SHT")) return also_set("AE=1");
  if (name.starts_with("WB")) return also_set("AWB=1");
  return also_set(name.find("HUE") != std::string::npos ? "CONHUE=0" : "CONGAIN=0");
}

std::optional<std::string> ccb_ex37_remedy(const Names& names, const Field& field) {
  for (const std::string_view prefix : {"PR_", "ONE_SHOT_"}) {
    if (!field.name.starts_with(prefix)) continue;
    const std::string automatic = "AUTO_" + field.name.substr(prefix.size());
    if (names.find(automatic) != nullptr && register_value(names, automatic) != 0)
      return fmt::format("set {}=0 first", automatic);
    if (prefix != "PR_") return std::nullopt;
  }
  return "keep to the limits and the modes that the camera offers";
}

}  // namespace

std::optional<std::string> overwrite_remedy(std::string_view board, const Names& names,
                                            const Field& field) {
  if (board == "ss11x") return ss11x_remedy(names, field);
  if (board == "mcb100") return mcb100_remedy(field);
  if (board == "ccb-ex37") return ccb_ex37_remedy(names, field);
  return "turn off the control that writes it";
}

}  // namespace camsim
