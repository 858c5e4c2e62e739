#include "sim/wave/judge/measure.hpp"

#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "sim/wave/judge/roles.hpp"

namespace camsim::wave {
namespace {

enum MeasuredRole { hd_role, vd_role, cl_role, xsub_role, xsg1_role, xsg2_role, role_count };

/// Follows both of a pin's levels, because only the end shows which is the pulse.
class PinMeter {
 public:
  explicit PinMeter(Time slack) : halves_{Half(slack), Half(slack)} {}

  void follow(const Edge& edge, Time line_start) {
    level_ = edge.level;
    if (!edge.rises() && !edge.falls()) {
      for (Half& half : halves_) half.started = never;
      return;
    }
    Half& starting = halves_[edge.rises() ? 1 : 0];
    Half& ending = halves_[edge.rises() ? 0 : 1];
    if (ending.started != never) ending.width.add(edge.at - ending.started);
    if (starting.started != never) starting.period.add(edge.at - starting.started);
    if (line_start != never) starting.phase.add(edge.at - line_start);
    ending.total += edge.at - std::exchange(last_edge_, edge.at);
    starting.started = edge.at;
    ++starting.count;
  }

  Measurements::Pin result(std::string name, Time end) {
    if (halves_[0].count + halves_[1].count == 0) {
      return {std::move(name), level_, 0, halves_[0].period, halves_[0].width, halves_[0].phase};
    }
    halves_[level_ == Level::high ? 1 : 0].total += end - last_edge_;
    // A clock's halves are equal but for rounding, and its pulse is then the high one.
    const bool high = halves_[1].total <= halves_[0].total + halves_[0].total / 20;
    const Half& half = halves_[high ? 1 : 0];
    return {std::move(name), high ? Level::high : Level::low, half.count, half.period, half.width,
            half.phase};
  }

 private:
  struct Half {
    explicit Half(Time slack) : period(slack), width(slack), phase(slack) {}
    Tally period, width, phase;
    Time started = never;
    Time total{};
    Tick count = 0;
  };

  std::array<Half, 2> halves_;
  Level level_ = Level::unknown;
  Time last_edge_{};
};

class ExposureMeter {
 public:
  void follow(const Edge& edge, Tally& exposure) {
    if (edge.pin == xsub_role && edge.rises()) starts_.fill(edge.at);
    if (edge.pin == xsub_role || !edge.falls()) return;
    // In field readout the second gate follows at once, and is the same exposure.
    const bool same_readout = last_readout_ != never && edge.at - last_readout_ < 1ms;
    const Time start = std::exchange(starts_[edge.pin - xsg1_role], edge.at);
    if (start != never && !same_readout) exposure.add(edge.at - start);
    last_readout_ = edge.at;
  }

 private:
  std::array<Time, 2> starts_{never, never};
  Time last_readout_ = never;
};

}  // namespace

std::optional<double> Measurements::lines_in(Time time) const {
  const auto line = locator.line_period();
  if (!line) return std::nullopt;
  return std::round(to_seconds(time) / to_seconds(*line) * 100) / 100;
}

Measurements measure(const Path& path, const std::vector<Mapping>& map) {
  const auto reader = open_waveform(path);
  const Time slack = 2 * reader->resolution();
  Measurements result{{}, Locator(reader->clock_hertz()), slack, {}, Tally(slack), Tally(slack)};

  std::vector<int> wires = wires_for(*reader, {"HD", "VD", "CL", "XSUB", "XSG1", "XSG2"}, map);
  const std::vector<Signal> signals = distinct_signals(*reader);
  for (const Signal& signal : signals) wires.push_back(signal.wire);
  std::vector<PinMeter> meters(signals.size(), PinMeter(slack));

  ExposureMeter exposure;
  Time field_start = never;
  for_each_edge(*reader, wires, "measuring", [&](const Edge& edge) {
    if (edge.pin >= role_count) {
      meters[edge.pin - role_count].follow(edge, result.locator.last_hd_fall());
    } else if (edge.pin >= xsub_role) {
      exposure.follow(edge, result.exposure);
    } else {
      result.locator.follow(edge.pin, edge);
      if (edge.pin != vd_role || !edge.falls()) return;
      if (field_start != never) result.field.add(edge.at - field_start);
      field_start = edge.at;
    }
  });

  result.length = reader->end();
  for (std::size_t n = 0; n < signals.size(); ++n) {
    result.pins.push_back(meters[n].result(signals[n].name, result.length));
  }
  return result;
}

}  // namespace camsim::wave
