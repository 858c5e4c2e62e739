#include "sim/lab/lab_calls.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <memory>
#include <nlohmann/json.hpp>
#include <optional>

#include "sim/base/base64.hpp"
#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/host/live/server.hpp"
#include "sim/lab/charge_replay.hpp"
#include "sim/simulation/description.hpp"
#include "sim/simulation/recording.hpp"

namespace camsim::lab {
namespace {

using nlohmann::json;
using Reply = ControlServer::Reply;

std::string encoded(const imaging::Plane<Byte>& plane) {
  return to_base64({reinterpret_cast<const char*>(plane.values.data()), plane.values.size()});
}

class Instrument : public Service {
 public:
  explicit Instrument(Server& server) : server_(server), simulation_(server.simulation()) {
    add("lab.describe", &Instrument::describe);
    add("lab.values", &Instrument::values);
    add("lab.traces", &Instrument::traces);
    add("lab.edge", &Instrument::edge);
    add("lab.charge", &Instrument::charge);
    add("lab.export", &Instrument::export_file);
    server.control().add("lab.capture",
                         [this](const json&, const Reply& reply) { capture(reply); });
  }

 private:
  void add(const char* name, json (Instrument::*call)(const json&)) {
    server_.control().add(name, [this, call](const json& request, const Reply& reply) {
      reply((this->*call)(request));
    });
  }

  json describe(const json& /*request*/) { return describe_board(simulation_); }

  json values(const json& /*request*/) {
    json all;
    for (const Entry& entry : simulation_.names().all())
      all[entry.name] = value_to_json(entry.get());
    return {{"values", all}, {"paused", server_.pacer().paused()}};
  }

  /// Pixel clocks are too much work for a board that has to keep up with the wall clock.
  void capture(const Reply& reply) {
    const bool detailed = server_.pacer().paused();
    const auto next = std::make_shared<FrameCapture>(simulation_, detailed);
    const Time patience =
        std::max<Time>(4 * next->length(), detailed ? 0s : longest_wait_for_frame);
    server_.pacer().add(
        {now() + patience, [next] { return next->complete(); },
         [=, this] {
           if (!next->complete())
             return reply({{"ok", false}, {"error", "The board gives no picture."}});
           replay_.reset();
           frame_ = next;
           reply(summary(detailed));
         }});
  }

  json summary(bool detailed) const {
    const imaging::Picture& picture = frame_->picture();
    const Raster& raster = frame_->raster();
    json exposures = json::array();
    for (const Span& span : frame_->exposures())
      exposures.push_back({span.from.count(), span.to.count()});
    return {{"start", to_seconds(picture.start)},
            {"length", frame_->length().count()},
            {"lines", raster.lines_per_frame},
            {"fields", raster.fields_per_frame},
            {"clocks", raster.clocks_per_line},
            {"firstLines", frame_->first_lines()},
            {"exposures", exposures},
            {"detailed", detailed},
            {"hasCharge", frame_->sensor().has_value()},
            {"width", picture.y.width},
            {"height", picture.y.height},
            {"fullRange", picture.coding == imaging::Picture::Coding::yuv},
            {"y", encoded(picture.y)},
            {"cb", encoded(picture.cb)},
            {"cr", encoded(picture.cr)}};
  }

  const FrameCapture& frame() const {
    if (!frame_) fail("no frame has been captured");
    return *frame_;
  }

  Time time_at(const json& request, const char* key) const {
    const auto limit = static_cast<double>(frame().length().count());
    return Time(std::llround(std::clamp(request.at(key).get<double>(), 0.0, limit)));
  }

  std::vector<wave::Layout::Pin> pins_of(const json& request) const {
    auto pins = choose_pins(simulation_.names(), request.at("pins"));
    std::erase_if(pins, [&](const auto& pin) { return !is_high(frame().pins(), pin.bit); });
    return pins;
  }

  /// For each pin, [first edge, last edge, level after] of each run of edges closer than a column.
  json traces(const json& request) {
    const Span span{time_at(request, "from"), time_at(request, "to")};
    const Time column =
        (span.to - span.from) / std::clamp(request.at("columns").get<int>(), 1, 8192);
    const auto pins = pins_of(request);
    const std::span<const Sample> samples = frame().between(span);
    PinMask before = samples.front().levels;
    PinMask wanted = 0;
    std::array<std::vector<std::array<std::int64_t, 3>>, 64> runs;
    for (const auto& pin : pins) {
      wanted |= mask_of(pin.bit);
      runs[pin.bit].push_back({span.from.count(), span.from.count(), is_high(before, pin.bit)});
    }
    for (const auto& [when, levels] : samples) {
      const std::int64_t at = (when - frame().picture().start).count();
      for (PinMask changed = (levels ^ before) & wanted; changed != 0; changed &= changed - 1) {
        const int bit = std::countr_zero(changed);
        if (runs[bit].size() == 1 || at - runs[bit].back()[1] > column.count())
          runs[bit].push_back({at});
        runs[bit].back() = {runs[bit].back()[0], at, is_high(levels, bit)};
      }
      before = levels;
    }
    json result = json::object();
    for (const auto& pin : pins) result[pin.name] = runs[pin.bit];
    return {{"traces", result}};
  }

  json edge(const json& request) {
    const Time from = time_at(request, "from");
    const PinMask pins = wave::Layout{.pins = pins_of(request)}.mask();
    const bool back = request.value("back", false);
    const auto samples =
        frame().between(back ? Span{{}, from - Time(1)} : Span{from, frame().length()});
    for (std::size_t step = 1; step < samples.size(); ++step) {
      const std::size_t n = back ? samples.size() - step : step;
      if (((samples[n].levels ^ samples[n - 1].levels) & pins) != 0)
        return {{"at", (samples[n].at - frame().picture().start).count()}};
    }
    return {{"at", back ? 0 : frame().length().count()}};
  }

  json charge(const json& request) {
    if (!frame().sensor() || !is_high(frame().pins(), drive::H1))
      fail("the charge is shown only while the board cxd1261 is paused");
    if (!replay_) replay_.emplace(frame());
    return replay_->at(time_at(request, "at"), request.at("column"), request.at("row"));
  }

  json export_file(const json& request) {
    constexpr std::size_t most_exported = 500'000;
    const std::vector<std::string> formats{"vcd", "svg"};
    const Span span{time_at(request, "from"), time_at(request, "to")};
    const Raster& raster = frame().raster();
    wave::Layout layout{std::string(simulation_.board_name()), pins_of(request),
                        frame().picture().start + span.from, 1ns, raster.clock.hertz()};
    if (const Entry* hd = simulation_.names().find("HD");
        hd != nullptr && raster.fields_per_frame == 2) {
      layout.ruler = {hd->pin.bit,
                      static_cast<int>(Clock(raster.line_rate()).tick_at(span.from)) + 1,
                      raster.lines_per_frame};
    }
    std::vector<Sample> samples;
    const PinMask mask = layout.mask();
    for (const Sample& sample : frame().between(span)) {
      if (samples.empty() || ((sample.levels ^ samples.back().levels) & mask) != 0)
        samples.push_back({std::max(sample.at, layout.origin), sample.levels});
      if (samples.size() > most_exported)
        fail("That is over {} edges. Zoom in, hide the pixel clocks, or use camsim trace.",
             most_exported);
    }
    const TemporaryFolder folder;
    const Path path =
        folder.path() /
        ("view." + formats[choose("format", request.at("format").get<std::string>(), formats)]);
    const auto writer = wave::create_waveform(path, layout);
    writer->take(samples);
    writer->finish(layout.origin + span.to - span.from);
    return {{"text", read_file(path)}};
  }

  Server& server_;
  Simulation& simulation_;
  std::shared_ptr<FrameCapture> frame_;
  std::optional<ChargeReplay> replay_;
};

}  // namespace

void add_lab_calls(Server& server) { server.add<Instrument>(server); }

}  // namespace camsim::lab
