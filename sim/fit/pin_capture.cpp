#include "sim/fit/pin_capture.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "sim/base/error.hpp"
#include "sim/base/stop.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/judge/roles.hpp"

namespace camsim::fit {
namespace {

/// The wire of each pin, or -1.
std::vector<int> wires_of_pins(const wave::Reader& reader, const wave::Request& request,
                               const Experiments& model, std::vector<std::string>& strangers) {
  std::vector<std::string> names;
  for (const ModelPin& pin : model.pins()) names.push_back(pin.name);
  const wave::Selection selection(request, {&reader}, names);
  std::vector<int> wires = wave::wires_for(reader, names, request.map);
  std::vector<int> chosen(wires.size(), -1);
  for (const wave::Signal* signal : wave::logic_signals(reader)) {
    bool is_pin = false;
    for (std::size_t pin = 0; pin < wires.size(); ++pin) {
      if (wires[pin] != signal->wire && wires[pin] != reader.inverse_of(signal->wire)) continue;
      is_pin = true;
      if (selection.has(signal->path, names[pin])) chosen[pin] = wires[pin];
    }
    if (!is_pin && selection.has(signal->path)) strangers.push_back(signal->name);
  }
  if (std::ranges::all_of(chosen, [](int wire) { return wire < 0; })) {
    fail("{} has none of the pins of {}; --map PIN=CHANNEL says which is which",
         reader.path().string(), model.board());
  }
  return chosen;
}

struct Grid {
  double period;
  double rounding = 0;  ///< Of the file's times, where they cannot be on it exactly.
};

/// An export often has finer ticks than the analyser had samples. This finds the coarsest grid that
/// all the edges are on, among the divisors of their times and the rates that analysers have.
Grid grid_of(const std::vector<Time>& moments) {
  Tick divisor = 0;
  for (const Time moment : moments) divisor = std::gcd(divisor, (moment - moments[0]).count());
  const double rounding = to_seconds(Time(std::gcd(divisor, Tick{10'000})));
  constexpr double rate_step = 125e3;
  constexpr int most_steps = 16'000;
  const double whole = std::min(to_seconds(Time(divisor)), 1 / (2 * rate_step));
  for (int steps = 2; steps <= most_steps; ++steps) {
    const double period = 1 / (steps * rate_step);
    if (period <= std::max(3 * rounding, 1.01 * whole)) break;
    const auto is_on_grid = [&](Time moment) {
      return std::abs(std::remainder(to_seconds(moment - moments[0]), period)) <= 1.01 * rounding;
    };
    if (std::ranges::all_of(moments, is_on_grid)) return {period, rounding};
  }
  return {whole};
}

Grid samples_of(const wave::Reader& reader, const std::vector<Time>& moments, double clock) {
  const Grid stated{to_seconds(reader.resolution())};
  constexpr std::size_t fewest_for_a_grid = 4;
  if (reader.sample_rate() || reader.clock_hertz() || moments.size() < fewest_for_a_grid)
    return stated;
  const Grid grid = grid_of(moments);
  // A simulator's edges are on the camera's own clock, and exact. A round rate that is a multiple
  // of that clock is no analyser's.
  const double ratio = std::max(grid.period / clock, clock / grid.period);
  const bool is_cameras = std::abs(ratio - std::round(ratio)) < 1e-4;
  return is_cameras || grid.period < stated.period ? stated : grid;
}

/// Takes out the pulses up to `longest`, and returns how many there were.
int remove_pulses(std::vector<double>& toggles, double longest) {
  const std::size_t before = toggles.size();
  std::size_t kept = 0;
  for (std::size_t n = 0; n < before; ++n) {
    if (kept > 0 && toggles[n] - toggles[kept - 1] <= longest) {
      --kept;
    } else {
      toggles[kept++] = toggles[n];
    }
  }
  toggles.resize(kept);
  return static_cast<int>((before - kept) / 2);
}

int remove_glitches(std::vector<double>& toggles, const PinCapture& capture, double lines) {
  int glitches = 0;
  // The shortest go first, so that a glitch does not take a part of a true pulse with it.
  for (const double longest :
       {std::min(1.5 * capture.sample_period, capture.longest_glitch), capture.longest_glitch}) {
    std::vector<double> clean = toggles;
    const int count = remove_pulses(clean, longest);
    if (count > std::max(0.75 * lines, 16.0)) break;
    glitches += count;
    toggles = std::move(clean);
  }
  return glitches;
}

}  // namespace

PinCapture PinCapture::read(const Path& path, const wave::Request& request,
                            const Experiments& model) {
  const wave::Window window = request.window(path);
  const auto reader = wave::open_waveform(path, request.reading);
  PinCapture capture;
  const std::vector<int> wires = wires_of_pins(*reader, request, model, capture.strangers);
  capture.channels.resize(wires.size());
  const auto most_of = [&](std::size_t pin) {
    return model.pins()[pin].kind == ModelPin::Kind::pixel ? most_pixel_lines * model.line()
                                                           : most_frames * model.frame();
  };

  constexpr std::size_t moments_for_grid = 4096;
  std::vector<std::vector<double>> toggles(wires.size());
  std::vector<bool> high(wires.size());
  std::vector<Time> moments;
  wave::Edges edges(*reader, wires);
  const Time start = std::max(window.from, edges.peek() != nullptr ? edges.peek()->at : Time{});
  const Time limit = start + from_seconds(most_frames * model.frame());
  for (; edges.peek() != nullptr && edges.peek()->at <= std::min(limit, window.to); edges.pop()) {
    const wave::Edge& edge = *edges.peek();
    if (edge.level == wave::Level::unknown) continue;
    Channel& channel = capture.channels[edge.pin];
    const bool level = edge.level != wave::Level::low;
    const double time = to_seconds(edge.at - start);
    if (!channel.present || time <= 0) {
      channel = {true, level};
    } else if (level != high[edge.pin] && time <= most_of(edge.pin)) {
      toggles[edge.pin].push_back(time);
      if (moments.size() < moments_for_grid) moments.push_back(edge.at);
    }
    high[edge.pin] = level;
    throw_if_stopped();
  }
  if (edges.peek() == nullptr) window.require_within(*reader);

  const Time end = std::min(edges.peek() != nullptr ? never : reader->end(), window.to);
  capture.start = to_seconds(start);
  capture.length = to_seconds(std::min(end, limit) - start);
  capture.is_cut_short = end > limit;
  const Grid samples = samples_of(*reader, moments, model.clock());
  capture.sample_period = samples.period;
  capture.tick = samples.rounding;
  capture.longest_glitch =
      std::min(std::max(2.5 * samples.period, 0.4 * model.clock()), model.line() / 32);
  capture.trains.resize(2 * wires.size());
  for (std::size_t pin = 0; pin < wires.size(); ++pin) {
    Channel& channel = capture.channels[pin];
    channel.length = std::min(capture.length, most_of(pin));
    channel.glitches = remove_glitches(toggles[pin], capture, channel.length / model.line());
    for (std::size_t n = 0; n < toggles[pin].size(); ++n)
      capture.trains[train_of(pin, channel.starts_high == (n % 2 == 1))].push_back(toggles[pin][n]);
  }
  return capture;
}

std::size_t PinCapture::edge_count(std::size_t pin) const {
  return trains[train_of(pin, false)].size() + trains[train_of(pin, true)].size();
}

}  // namespace camsim::fit
