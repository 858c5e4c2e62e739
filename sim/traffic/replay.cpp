#include "sim/traffic/replay.hpp"

#include <algorithm>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/scenario/recording/session_recorder.hpp"
#include "sim/traffic/bus_replay.hpp"
#include "sim/traffic/expectations.hpp"
#include "sim/traffic/opening.hpp"

namespace camsim::traffic {
namespace {

Wiring::Pin names_of(const Board& board, const BoardPin& pin) {
  Wiring::Pin names;
  for (const Property& property : board.names().all()) {
    if (property.kind == Property::Kind::pin && property.pin.bit == pin.bit)
      names.push_back(property.name);
  }
  return names;
}

class Replay {
 public:
  Replay(Capture& capture, const Probing& probing, const ReplayOptions& options,
         const EntrySink& sink)
      : capture_(capture), probing_(probing), options_(options), sink_(sink) {}

  std::vector<std::string> run() {
    capture_.on_i2c_edge = [this](Time at, bool scl, bool sda) {
      edges_.push_back({at, scl, sda});
    };
    Opening opening(capture_);
    const std::vector<PinChange> levels = opening.take_first_levels();
    BoardOptions board = options_.board;
    board.keep_eeprom = board.print_reports = false;
    make_board(opening, levels, board);
    std::optional<scenario::SessionRecorder> recorder;
    Expectations expectations;
    if (!options_.record.empty()) recorder.emplace(*simulation_, board, options_.record);

    PlayedModel model(*simulation_);
    model.begin();
    Judge judge(model, capture_.timing(), options_.untouched, [&](const Entry& entry) {
      if (recorder && !recorder->full()) expectations.add(entry);
      sink_(entry);
    });
    // The scenario's camera will see, and must take as long as this one has.
    if (!recorder) model.protocol().stop_pictures();
    const std::unique_ptr<BusReplay> bus = make_bus({capture_, model, judge});
    for (const PinChange& level : levels) {
      if (level.pin == probing_.rts && bus) bus->hold(!level.high);
    }
    if (const auto at =
            probing_.field_sync ? opening.first_fall(*probing_.field_sync) : std::nullopt)
      model.lock_to_field(*at);
    if (std::optional<Exchange> fragment = opening.take_fragment(model.protocol()))
      judge.add(std::move(*fragment), {});

    while (const std::optional<Event> event = opening.next()) {
      const auto* change = std::get_if<PinChange>(&event->what);
      if (change == nullptr && bus) bus->take(*event);
      if (change != nullptr) move_pin(*change, event->at, model, judge, bus.get());
    }
    if (bus) {
      bus->finish();
    } else {
      model.run_to(capture_.end());
      judge.flush_breaches();
    }
    if (recorder && probing_.has_bus() && expectations.empty())
      fail("--record: the capture has no reply for a scenario to expect");
    if (recorder) recorder->finish([&](ByteView heard) { return expectations.spell(heard); });
    return notes(levels, model, judge);
  }

 private:
  const std::string& name_of(const PinChange& change) const {
    return probing_.wiring.others[change.pin].front();
  }
  bool drives_model(const PinChange& change) const {
    return change.pin != probing_.field_sync && change.pin != probing_.rts;
  }

  /// Sets the model up as the start of the capture shows the camera to be. The user's own settings
  /// come later, and so prevail.
  void make_board(const Opening& opening, const std::vector<PinChange>& levels,
                  BoardOptions& board) {
    const auto put_first = [&](const std::vector<std::string>& settings) {
      for (const std::string& text : settings)
        board.set.insert(board.set.begin(), Assignment::parse(text, "the capture"));
      return !settings.empty();
    };
    for (const PinChange& level : levels) {
      if (drives_model(level)) put_first({fmt::format("{}={:d}", name_of(level), level.high)});
    }
    const Protocol& protocol = protocol_of(simulation_.emplace(board).board());
    const std::optional<int> baud = opening.camera_baud();
    if (capture_.bus() == Capture::Bus::spi ? put_first(protocol.settings_for_spi())
                                            : baud && put_first(protocol.settings_for_baud(*baud)))
      simulation_.emplace(board);
  }

  std::unique_ptr<BusReplay> make_bus(BusReplay::Parts parts) {
    if (capture_.bus() == Capture::Bus::i2c) return i2c_replay(parts, edges_);
    if (capture_.bus() == Capture::Bus::spi) return spi_replay(parts);
    if (capture_.bus() == Capture::Bus::none) return nullptr;
    return (parts.model.protocol().traits().duplex ? duplex_replay : serial_replay)(parts,
                                                                                    options_.word);
  }

  void move_pin(const PinChange& change, Time at, PlayedModel& model, Judge& judge,
                BusReplay* bus) {
    if (change.pin == probing_.field_sync) {
      if (!change.high) model.lock_to_field(at);
      return;
    }
    if (bus != nullptr) bus->flush();
    model.run_to(at);
    // The model is not held back by RTS, so that each of its replies stays in one piece.
    if (change.pin == probing_.rts) return bus != nullptr ? bus->hold(!change.high) : void();
    const bool was_ready = model.board().ready();
    model.set(name_of(change), change.high ? 1 : 0);
    if (was_ready && !model.board().ready()) judge.restart();
    if (bus == nullptr) judge.flush_breaches();
  }

  std::vector<std::string> notes(const std::vector<PinChange>& levels, const PlayedModel& model,
                                 const Judge& judge) const {
    std::vector<std::string> all = capture_.notes();
    std::vector<std::string> inputs;
    for (const PinChange& level : levels) {
      if (drives_model(level)) inputs.push_back(name_of(level));
    }
    if (!inputs.empty()) all.push_back("the capture also drives " + join(inputs, ", "));
    if (model.has_lost_lock())
      all.emplace_back("the camera's fields are not as long as the model's; --set gives its mode");
    if (const auto& rules = judge.doubtful_rules(); !rules.empty()) {
      all.push_back(fmt::format(
          "settings from before the capture were taken to be the defaults; with others, the host "
          "may not have broken {}",
          join({rules.begin(), rules.end()}, ", ")));
    }
    return all;
  }

  Capture& capture_;
  const Probing& probing_;
  const ReplayOptions& options_;
  const EntrySink& sink_;
  std::deque<I2cEdge> edges_;
  std::optional<EnteredSimulation> simulation_;
};

}  // namespace

Probing::Probing(const BoardOptions& options) {
  EnteredSimulation simulation(options);
  const Board& board = simulation.board();
  const BoardDescription& description = board.description();
  const Buses& buses = description.buses;
  PinMask taken = 0;
  const auto take = [&](const BoardPin& pin) {
    taken |= mask_of(pin.bit);
    return names_of(board, pin);
  };
  if (const auto& bus = buses.serial)
    wiring.serial = {take(bus->to_device), take(bus->to_host), bus->host->device_baud()};
  if (const auto& bus = buses.i2c) wiring.i2c = {take(bus->clock), take(bus->data)};
  if (const auto& bus = buses.spi_pins; bus && buses.spi != nullptr)
    wiring.spi = {take(bus->select), take(bus->clock), take(bus->to_device), take(bus->to_host)};
  for (const Property& property : board.names().all()) {
    if (property.kind != Property::Kind::pin || property.is_alias || !property.prepare ||
        property.pin.direction != Direction::input || is_high(taken, property.pin.bit))
      continue;
    if (buses.serial && buses.serial->handshake &&
        buses.serial->handshake->rts.bit == property.pin.bit)
      rts = wiring.others.size();
    wiring.others.push_back(take({property.name, property.pin.bit}));
  }
  if (const auto& pin = description.pins.field_sync; pin && (wiring.serial || wiring.spi)) {
    field_sync = wiring.others.size();
    wiring.others.push_back(take(*pin));
  }
  for (const Property& property : board.names().all()) {
    if (property.kind == Property::Kind::pin)
      (is_high(taken, property.pin.bit) ? used_ : unused_).push_back(property.name);
  }
}

bool Probing::passes_over(const wave::Mapping& mapping) const {
  const auto is_about = [&](const std::vector<std::string>& pins) {
    return has_name(pins, mapping.first) || has_name(pins, mapping.second);
  };
  return is_about(unused_) && !is_about(used_);
}

std::vector<std::string> replay(Capture& capture, const Probing& probing,
                                const ReplayOptions& options, const EntrySink& sink) {
  std::vector<std::string> notes = Replay(capture, probing, options, sink).run();
  capture.on_i2c_edge = nullptr;
  return notes;
}

}  // namespace camsim::traffic
