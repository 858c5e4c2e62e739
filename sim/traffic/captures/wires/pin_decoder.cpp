#include "sim/traffic/captures/wires/pin_decoder.hpp"

#include <utility>

namespace camsim::traffic {
namespace {

class PinDecoder : public WireDecoder {
 public:
  PinDecoder(const Sampling& sampling, const std::vector<Wiring::Pin>& pins) : sampling_(sampling) {
    for (const Wiring::Pin& pin : pins) pins_.push_back({pin.at(0)});
  }

  void begin(int line, bool high) override {
    events.push_back({{}, {}, PinChange{static_cast<std::size_t>(line), high}});
  }

  void take(int line, Time at, bool high) override {
    Pin& pin = pins_[line];
    if (pin.waiting != nullptr && is_spike(at - pin.waiting->at)) {
      pin.spikes.add(pin.waiting->at);
      std::exchange(pin.waiting, nullptr)->is_real = false;
    } else {
      pin.waiting = &waiting_.emplace_back(Edge{at, {static_cast<std::size_t>(line), high}});
    }
  }

  void catch_up(Time now, Urgency urgency) override {
    for (; !waiting_.empty(); waiting_.pop_front()) {
      const Edge& edge = waiting_.front();
      if (urgency != Urgency::ended && is_spike(now - edge.at)) break;
      if (edge.is_real) events.push_back({edge.at, edge.at, edge.change});
      if (Pin& pin = pins_[edge.change.pin]; pin.waiting == &edge) pin.waiting = nullptr;
    }
  }

  Time undecided_from() const override { return waiting_.empty() ? never : waiting_.front().at; }

  void add_notes(Notes& notes) const override {
    for (const Pin& pin : pins_) pin.spikes.report(notes, "glitches taken out of " + pin.name);
  }

 private:
  struct Edge {
    Time at;
    PinChange change;
    bool is_real = true;
  };
  struct Pin {
    std::string name;
    Edge* waiting = nullptr;
    Tally spikes = {};
  };

  bool is_spike(Time width) const {
    return sampling_.glitch ? width < *sampling_.glitch : sampling_.is_one_sample(width);
  }

  Sampling sampling_;
  std::vector<Pin> pins_;
  std::deque<Edge> waiting_;
};

}  // namespace

std::unique_ptr<WireDecoder> pin_decoder(const Sampling& sampling,
                                         const std::vector<Wiring::Pin>& pins) {
  return std::make_unique<PinDecoder>(sampling, pins);
}

}  // namespace camsim::traffic
