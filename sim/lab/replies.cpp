#include "sim/lab/replies.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "sim/boards/catalogue/catalogue.hpp"
#include "sim/formats/base64.hpp"
#include "sim/lab/frame/frame_files.hpp"
#include "sim/lab/frame/overview.hpp"
#include "sim/simulation/description.hpp"

namespace camsim::lab {

using nlohmann::json;

namespace {

std::string encoded(ByteView bytes) {
  return to_base64({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
}

json spans_reply(const std::vector<Span>& spans) {
  json list = json::array();
  for (const Span& span : spans) list.push_back({span.from.count(), span.to.count()});
  return list;
}

/// As labels.js has them for the settings that boards share.
json control_reply(const LabControl& control) {
  json reply{{"name", control.setting},
             {"label", control.label},
             {"logarithmic", control.logarithmic},
             {"ofTheWorld", control.of_the_world}};
  if (control.range) reply["range"] = *control.range;
  if (!control.unit.empty()) reply["unit"] = control.unit;
  for (const auto& [value, label] : control.choices)
    reply["choices"].push_back(json::array({value_to_json(value), label}));
  return reply;
}

std::vector<std::string> first_lanes(const Board& board, const LabOpening& opening) {
  constexpr std::size_t most_by_default = 8;
  std::vector<std::string> lanes = opening.pins;
  if (lanes.empty()) {
    const PinMask on_buses = port_pins(board);
    lanes = board.names().pins(false);
    std::erase_if(lanes, [&](const std::string& name) {
      const PinSpec& pin = board.names().at(name).pin;
      return pin.pixel_rate || is_high(on_buses, pin.bit);
    });
    lanes.resize(std::min(lanes.size(), most_by_default));
  }
  for (const Lane& lane : lanes_of(board)) lanes.push_back(lane.name);
  return lanes;
}

json opening_reply(const Board& board) {
  const LabOpening& opening = board_type(board.basename()).lab;
  json controls = json::array();
  for (const LabControl& control : opening.controls) controls.push_back(control_reply(control));
  return {{"lanes", first_lanes(board, opening)},
          {"pixelLanes", opening.pixel_pins},
          {"request", opening.request},
          {"address", fmt::format("{:02X}", opening.i2c_address)},
          {"controls", controls},
          {"editorSettings", opening.editor_settings},
          {"editorBoard", timing_editor_board().name}};
}

}  // namespace

json board_reply(Simulation& simulation) {
  const Names& names = simulation.names();
  json board = describe_board(simulation);
  for (json& setting : board["settings"]) {
    const Property& property = names.at(setting["name"].get<std::string>());
    if (property.range) {
      setting["range"] = {property.range->minimum, property.range->maximum};
      setting["whole"] = property.range->whole;
    }
    if (!property.choices.empty()) setting["choices"] = property.choices;
  }
  for (json& pin : board["pins"]) {
    const Property& property = names.at(pin["name"].get<std::string>());
    pin["pixelRate"] = property.pin.pixel_rate;
    pin["alias"] = property.is_alias;
  }
  board["lanes"] = json::array();
  for (const Lane& lane : lanes_of(simulation.board())) {
    json pins = json::array();
    for (const BoardPin& pin : lane.pins) pins.push_back(pin.name);
    board["lanes"].push_back({{"name", lane.name},
                              {"description", lane.description},
                              {"pins", pins},
                              {"pixelRate", names.at(lane.pins.front().name).pin.pixel_rate}});
  }
  board["port"] = simulation.board().i2c() != nullptr      ? "i2c"
                  : simulation.board().serial() != nullptr ? "serial"
                                                           : "";
  board["settling"] = to_seconds(simulation.board().settling_time());
  const std::optional<BoardPin>& field_sync = simulation.board().description().pins.field_sync;
  board["fieldSync"] = field_sync ? json::array({field_sync->name}) : json::array();
  board["opening"] = opening_reply(simulation.board());
  return board;
}

json frame_reply(const FrameCapture& frame) {
  const imaging::Picture& picture = frame.picture();
  const Raster& raster = frame.raster();
  const FrameCapture::PictureLines lines = frame.picture_lines();
  return {{"start", to_seconds(picture.start)},
          {"length", frame.length().count()},
          {"lines", raster.lines_per_frame},
          {"fields", raster.fields_per_frame},
          {"clocks", raster.clocks_per_line},
          {"firstLines", lines.first},
          {"pictureLines", lines.count},
          {"exposures", spans_reply(frame.exposures())},
          {"rowExposure", frame.row_exposure().count()},
          {"detailed", frame.has_pixel_clocks()},
          {"trigger", frame.trigger() ? json(frame.trigger()->count()) : json()},
          {"hasCharge", frame.sensor().has_value()},
          {"mosaic", frame.sensor() ? json(*frame.sensor()->type.mosaic) : json::array()},
          {"width", picture.y.width},
          {"height", picture.y.height},
          {"fullRange", picture.coding == imaging::Picture::Coding::yuv},
          {"y", encoded(picture.y.values)},
          {"cb", encoded(picture.cb.values)},
          {"cr", encoded(picture.cr.values)}};
}

json overview_reply(const FrameCapture& frame) {
  const Overview overview = overview_of(frame);
  const CcdState& sensor = *frame.sensor();
  json moments = json::array();
  for (const auto& [at, travel, shifts] : overview.moments)
    moments.push_back({{"at", at.count()}, {"travel", travel}, {"shifts", shifts}});
  return {{"columns", overview.columns},
          {"rows", overview.rows},
          {"stages", overview.stages},
          {"stageCount", sensor.type.geometry.stages()},
          {"shiftClock", sensor.timing.pause_start + sensor.timing.pause_width},
          {"firstClock", imaging::PictureLayout(sensor.timing, sensor.type.geometry).first_clock},
          {"moments", moments},
          {"readouts", spans_reply(overview.readouts)},
          {"photodiodes", encoded(overview.photodiodes)},
          {"packets", encoded(overview.packets)},
          {"horizontal", encoded(overview.horizontal)}};
}

json words_reply(const std::vector<Word>& words) {
  json list = json::array();
  for (const auto& [span, text] : words)
    list.push_back({{"from", span.from.count()}, {"to", span.to.count()}, {"text", text}});
  return list;
}

json rules_reply(const wave::CheckResult& result) {
  json rules = json::array();
  for (const wave::Outcome& outcome : result.outcomes) {
    // The engine's own words for this speak of a file.
    const bool saw_nothing = outcome.verdict() == wave::Outcome::Verdict::not_judged &&
                             !outcome.has_figures() && outcome.obstacle.empty();
    rules.push_back(
        {{"rule", outcome.rule->name},
         {"description", outcome.rule->description},
         {"verdict", outcome.verdict_in_words()},
         {"limit", outcome.limit()},
         {"measured", saw_nothing ? "the frame has none to measure" : outcome.measured()},
         {"gaps", outcome.gaps}});
  }
  return {{"rules", rules}};
}

}  // namespace camsim::lab
