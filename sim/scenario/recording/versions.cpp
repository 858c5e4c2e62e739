#include "sim/scenario/recording/versions.hpp"

#include "sim/base/numbers.hpp"
#include "sim/boards/catalogue.hpp"

namespace camsim::scenario {
namespace {

struct FormerValue {
  int last_version;
  std::string_view board;
  const char* constant;
  int value;
};

constexpr FormerValue former_values[] = {
    {1, "mcb100", "serial.reply_lag", 1},
    {1, "mb86s02", "sync_follows_avh", 0},
    {2, "ccb-ex37", "serial.ack_after_pend", 1},
    {2, "cxd1261", "ccd.memory", 0},
    {2, "cxd1261", "ccd.xsub_drains_at_start", 0},
    {2, "cxd1261", "xsg2_ends_trigger", 1},
    {2, "mb86s02", "auto_load_stops", 0},
    {2, "mb86s02", "frames_while_released", 1},
    {2, "mb86s02", "true_first_exposure", 0},
    {2, "mb86s02", "whole_windows", 0},
    {2, "mb86s02", "xmm_is_avf", 0},
    {2, "mcb100", "awb.adjustment_needs_sw", 1},
    {2, "mcb100", "eeprom.disturbance", 0},
    {2, "mcb100", "serial.stop_at_flag", 0},
    {2, "mcb100", "specimen.vsub_bloom", 0},
    {2, "ss11x", "ae.chart_mean", 1000},
    {2, "ss11x", "ae.y_gain", 0},
    {2, "ss11x", "hold_unscales", 0},
    {2, "ss11x", "hue_unit", 128},
    {2, "ss11x", "set_up_follows_mode", 0},
    {2, "ss11x", "black_follows_set_up", 0},
    {2, "ss11x", "aligns_sav", 0},
    {2, "ss11x", "drives_ports_in_reset", 0},
    {2, "ss11x", "has_h_pll", 0},
    {2, "ss11x", "wave_former.lag", 0},
};

}  // namespace

std::vector<const Node*> steps_named(const Node& document, std::string_view name) {
  std::vector<const Node*> found;
  for (const Node& step : document.at("steps").items()) {
    if (step.kind() == Node::Kind::map && step.find(name) != nullptr)
      found.push_back(&step.at(name));
  }
  return found;
}

const Node* wait_in_picoseconds(const Node& document) {
  for (const Node* wait : steps_named(document, "wait")) {
    if (wait->joined().ends_with(" ps")) return wait;
  }
  return nullptr;
}

std::optional<int> version_of(const Node& document) {
  if (const Node* node = document.find("version")) {
    return node->read([](std::string_view text) {
      const auto version = parse_integer(text, 1, INT32_MAX);
      if (version > newest_version)
        fail("version {} needs a newer camsim; this one reads up to {}", version, newest_version);
      return static_cast<int>(version);
    });
  }
  if (document.find("seed") != nullptr && wait_in_picoseconds(document) != nullptr) return 1;
  return std::nullopt;
}

std::string warning_of_guessed_version(const Node& document) {
  if (document.find("version") != nullptr || !version_of(document)) return {};
  return fmt::format(
      "{}: this file is taken for a version 1 recording, since it has a 'seed', a 'wait' in ps and "
      "no 'version'. Add 'version: 1' to keep the results of camsim 0.1, or 'version: {}' to get "
      "today's",
      wait_in_picoseconds(document)->where(), newest_version);
}

std::vector<Correction> corrections_of(const BoardType& board) {
  std::vector<Correction> all;
  for (const FormerValue& former : former_values) {
    if (former.board == board.name)
      all.push_back({former.last_version, former.constant, "", former.value});
  }
  return all;
}

std::vector<Correction> corrections_after(std::optional<int> version,
                                          std::span<const Correction> all) {
  std::vector<Correction> later;
  for (const Correction& correction : all) {
    if (version && *version <= correction.last_version) later.push_back(correction);
  }
  return later;
}

std::map<std::string, int> switches_undoing(std::span<const Correction> corrections) {
  std::map<std::string, int> constants;
  for (const Correction& correction : corrections) {
    if (correction.former_value) constants.emplace(correction.name, *correction.former_value);
  }
  return constants;
}

}  // namespace camsim::scenario
