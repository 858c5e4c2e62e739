#include "sim/lab/replies.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "sim/base/base64.hpp"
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

}  // namespace

json board_reply(Simulation& simulation) {
  const Names& names = simulation.names();
  json board = describe_board(simulation);
  for (json& setting : board["settings"]) {
    const Entry& entry = names.at(setting["name"].get<std::string>());
    if (entry.range) {
      setting["range"] = {entry.range->minimum, entry.range->maximum};
      setting["whole"] = entry.range->whole;
    }
    if (!entry.choices.empty()) setting["choices"] = entry.choices;
  }
  for (json& pin : board["pins"]) {
    const Entry& entry = names.at(pin["name"].get<std::string>());
    pin["pixelRate"] = entry.pin.pixel_rate;
    pin["alias"] = entry.is_alias;
  }
  board["lanes"] = json::array();
  for (const Lane& lane : lanes_of(names)) {
    json pins = json::array();
    for (const Entry* pin : lane.pins) pins.push_back(pin->name);
    board["lanes"].push_back({{"name", lane.name},
                              {"description", lane.description},
                              {"pins", pins},
                              {"pixelRate", lane.pins.front()->pin.pixel_rate}});
  }
  board["port"] = simulation.board().i2c() != nullptr      ? "i2c"
                  : simulation.board().serial() != nullptr ? "serial"
                                                           : "";
  board["settling"] = to_seconds(simulation.board().settling_time());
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
  const CcdBoard::Sensor& sensor = *frame.sensor();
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
  for (const wave::Gauge& gauge : result.gauges) {
    const auto is_drive_pin = [](wave::role::Pin pin) { return pin >= wave::role::XV1; };
    if (std::ranges::none_of(gauge.needs, is_drive_pin)) continue;
    rules.push_back({{"rule", gauge.rule},
                     {"verdict", gauge.verdict()},
                     {"limit", gauge.limit()},
                     {"measured", gauge.measured()}});
  }
  return {{"rules", rules}};
}

}  // namespace camsim::lab
