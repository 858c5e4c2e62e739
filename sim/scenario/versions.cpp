#include "sim/scenario/versions.hpp"

#include <algorithm>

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

/// Version 1 had no `version`. Its recordings are known by their seed and their picoseconds.
bool is_first_kind_of_recording(const Node& document) {
  return document.find("seed") != nullptr &&
         std::ranges::any_of(document.at("steps").items(), [](const Node& step) {
           const Node* wait = step.kind() == Node::Kind::map ? step.find("wait") : nullptr;
           return wait != nullptr && wait->joined().ends_with(" ps");
         });
}

std::int64_t version_of(const Node& document) {
  constexpr int newest = newest_version;
  const Node* node = document.find("version");
  if (node == nullptr) return is_first_kind_of_recording(document) ? 1 : newest;
  return node->read([](std::string_view text) {
    const auto version = parse_integer(text, 1, INT32_MAX);
    if (version > newest)
      fail("version {} needs a newer camsim; this one reads up to {}", version, +newest);
    return version;
  });
}

}  // namespace

void restore_constants_of_its_version(const Node& document, BoardOptions& options) {
  const std::int64_t version = version_of(document);
  for (const FormerValue& former : former_values) {
    if (version <= former.last_version && former.board == board_type(options.board).name)
      options.constants.emplace(former.constant, former.value);
  }
}

}  // namespace camsim::scenario
