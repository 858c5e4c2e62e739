#include "sim/lab/calls/lab_calls.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <nlohmann/json.hpp>
#include <optional>

#include "sim/base/error.hpp"
#include "sim/base/stop.hpp"
#include "sim/host/live/server.hpp"
#include "sim/lab/frame/close_up.hpp"
#include "sim/lab/frame/frame_files.hpp"
#include "sim/lab/replies.hpp"
#include "sim/simulation/description.hpp"
#include "sim/taps/recording.hpp"

namespace camsim::lab {
namespace {

using nlohmann::json;
using Reply = ControlServer::Reply;

class Instrument : public Service {
 public:
  explicit Instrument(Server& server) : server_(server), simulation_(server.simulation()) {
    add("lab.describe", &Instrument::describe);
    add("lab.values", &Instrument::values);
    add("lab.await_traffic", &Instrument::await_traffic);
    add("lab.forget", &Instrument::forget);
    add("lab.traces", &Instrument::traces);
    add("lab.edge", &Instrument::edge);
    add("lab.overview", &Instrument::overview);
    add("lab.charge", &Instrument::charge);
    add("lab.rules", &Instrument::rules);
    add("lab.export", &Instrument::export_file);
    server.control().add("lab.capture", [this](const json& request, const Reply& reply) {
      capture(request, reply);
    });
  }

 private:
  /// What one browser has captured.
  struct Viewer {
    std::shared_ptr<FrameCapture> frame;
    std::optional<CcdReplay> replay;
    std::shared_ptr<FrameCapture> trap;  // Waits for a host's traffic.
  };

  void add(const char* name, json (Instrument::*call)(const json&)) {
    server_.control().add(name, [this, call](const json& request, const Reply& reply) {
      try {
        reply((this->*call)(request));
      } catch (const Interrupted&) {  // The board has yet to close its files.
        fail("camsim is stopping.");
      }
    });
  }

  const std::shared_ptr<Viewer>& viewer(const json& request) {
    std::shared_ptr<Viewer>& known = viewers_[request.value("viewer", 0)];
    if (!known) known = std::make_shared<Viewer>();
    return known;
  }

  json forget(const json& request) {
    viewers_.erase(request.value("viewer", 0));
    return json::object();
  }

  json describe(const json& /*request*/) { return board_reply(simulation_); }

  json values(const json& request) {
    json all;
    for (const Property& property : simulation_.names().all())
      all[property.name] = value_to_json(property.get());
    const auto& trap = viewer(request)->trap;
    return {{"values", all},
            {"paused", server_.pacer().paused()},
            {"caught", trap && trap->complete()}};
  }

  json await_traffic(const json& request) {
    auto& trap = viewer(request)->trap;
    trap.reset();
    if (!request.value("on", true)) return json::object();
    const PinMask pins = port_pins(simulation_.board());
    if (pins == 0) fail("This board has no port for a host.");
    trap = std::make_shared<FrameCapture>(simulation_, FrameCapture::Options{.trigger_pins = pins});
    return json::object();
  }

  /// Pixel clocks are too much work for a board that has to keep up with the wall clock, unless
  /// it is only now and then.
  void capture(const json& request, const Reply& reply) {
    const std::shared_ptr<Viewer> asker = viewer(request);
    const bool paused = server_.pacer().paused();
    const auto next =
        request.value("caught", false)
            ? std::exchange(asker->trap, nullptr)
            : std::make_shared<FrameCapture>(
                  simulation_, FrameCapture::Options{request.value("detailed", paused)});
    if (!next) fail("no traffic is awaited");
    const Time timeout = std::max<Time>(4 * next->length(), paused ? 0s : longest_wait_for_frame);
    server_.pacer().add(
        {now() + timeout, [next] { return next->complete(); },
         [=] {
           if (!next->complete())
             return reply({{"ok", false}, {"error", "The board gives no picture."}});
           asker->replay.reset();
           asker->frame = next;
           reply(frame_reply(*next));
         }});
  }

  const FrameCapture& frame(const json& request) {
    if (!viewer(request)->frame) fail("no frame has been captured");
    return *viewer(request)->frame;
  }

  const FrameCapture& frame_with_ccd(const json& request) {
    if (!frame(request).sensor()) fail("this board's pulses drive no CCD");
    return frame(request);
  }

  Time time_at(const json& request, const char* key) {
    const auto limit = static_cast<double>(frame(request).length().count());
    return Time(std::llround(std::clamp(request.at(key).get<double>(), 0.0, limit)));
  }

  Span span_of(const json& request) { return {time_at(request, "from"), time_at(request, "to")}; }

  std::vector<wave::Layout::Pin> pins_of(const json& request) {
    auto pins = choose_pins(simulation_.names(), request.at("pins"));
    const PinMask captured = frame(request).pins();
    std::erase_if(pins, [&](const auto& pin) { return !is_high(captured, pin.bit); });
    return pins;
  }

  json traces(const json& request) {
    const FrameCapture& shot = frame(request);
    const Span span = span_of(request);
    const Time column =
        (span.to - span.from) / std::clamp(request.at("columns").get<int>(), 1, 8192);
    const wave::Layout layout{.pins = pins_of(request)};
    const auto runs = runs_of(shot, layout.mask(), span, column);
    json reply{{"traces", json::object()}, {"words", json::object()}};
    // A pin may be asked for by both of its names.
    for (const Property& property : simulation_.names().all()) {
      if (property.kind == Property::Kind::pin && is_high(layout.mask(), property.pin.bit))
        reply["traces"][property.name] = runs[property.pin.bit];
    }

    const auto wanted = request.value("lanes", std::vector<std::string>());
    const HostSerial* serial = simulation_.board().serial();
    for (const Lane& lane : lanes_of(simulation_.board())) {
      if (std::ranges::count(wanted, lane.name) == 0 || (lane.mask() & ~shot.pins()) != 0) continue;
      reply["words"][lane.name] = words_reply(
          words_of(shot, lane, span, column, serial != nullptr ? serial->device_baud() : 0));
    }
    return reply;
  }

  json edge(const json& request) {
    const FrameCapture& shot = frame(request);
    const Time from = time_at(request, "from");
    const PinMask pins = wave::Layout{.pins = pins_of(request)}.mask();
    const bool back = request.value("back", false);
    const auto samples = shot.between(back ? Span{{}, from - Time(1)} : Span{from, shot.length()});
    for (std::size_t step = 1; step < samples.size(); ++step) {
      const std::size_t n = back ? samples.size() - step : step;
      if (((samples[n].levels ^ samples[n - 1].levels) & pins) != 0)
        return {{"at", (samples[n].at - shot.start()).count()}};
    }
    return {{"at", back ? 0 : shot.length().count()}};
  }

  json overview(const json& request) { return overview_reply(frame_with_ccd(request)); }

  json charge(const json& request) {
    std::optional<CcdReplay>& replay = viewer(request)->replay;
    if (!replay) replay.emplace(frame_with_ccd(request));
    return close_up(*replay, time_at(request, "at"), request.at("column"), request.at("row"));
  }

  json rules(const json& request) {
    return rules_reply(check_drive(frame(request), request.value("rules", "")));
  }

  json export_file(const json& request) {
    const std::string format = request.at("format");
    return {{"text", format == "pulses" ? stimulus_file(frame(request))
                                        : view_file(simulation_, frame(request), pins_of(request),
                                                    span_of(request), format)}};
  }

  Server& server_;
  Simulation& simulation_;
  std::map<int, std::shared_ptr<Viewer>> viewers_;
};

}  // namespace

void add_lab_calls(Server& server) { server.add<Instrument>(server); }

}  // namespace camsim::lab
