#include "sim/wave/judge/diff.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>

#include "sim/base/error.hpp"
#include "sim/base/progress.hpp"
#include "sim/base/text.hpp"

namespace camsim::wave {
namespace {

/// One file's edges, with its time 0 moved to the aligning edge.
class Side {
 public:
  Side(Reader& reader, const std::vector<int>& wires)
      : reader_(reader), edges_(reader, wires), levels_(wires.size(), Level::unknown) {}

  /// Passes over everything up to and including the moment of that edge.
  void align(int pin, bool rising, std::string_view name) {
    std::optional<Time> found;
    for (const Edge* edge = edges_.peek(); edge != nullptr && edge->at <= found.value_or(never);
         edges_.pop(), edge = edges_.peek()) {
      levels_[edge->pin] = edge->level;
      if (!found && edge->pin == pin && (rising ? edge->rises() : edge->falls())) found = edge->at;
    }
    if (!found) fail("{}: {} never {}", reader_.path().string(), name, rising ? "rises" : "falls");
    origin_ = *found;
  }

  /// Takes in the values at time 0.
  const std::vector<Level>& initial_levels() {
    for (; next_time() == Time::zero(); edges_.pop()) levels_[edge().pin] = edge().level;
    return levels_;
  }

  Time next_time() { return edges_.peek() != nullptr ? edges_.peek()->at - origin_ : never; }
  const Edge& edge() { return *edges_.peek(); }
  void pop() { edges_.pop(); }
  Edges& edges() { return edges_; }
  Time origin() const { return origin_; }
  Time end() const { return reader_.end() - origin_; }

 private:
  Reader& reader_;
  Edges edges_;
  std::vector<Level> levels_;
  Time origin_{};
};

/// Passes over the edges at hand for as long as both files have the same ones in the same order,
/// which is most of a long comparison. Returns how many there were.
Tick skip_shared_edges(Side (&sides)[2], std::vector<PinDiff>& pins, Locator& locator) {
  const std::span<const Edge> ours = sides[0].edges().at_hand();
  const std::span<const Edge> theirs = sides[1].edges().at_hand();
  const Time offset = sides[1].origin() - sides[0].origin();
  auto a = ours.begin();
  auto b = theirs.begin();
  for (; a != ours.end() && b != theirs.end() && a->at + offset == b->at; ++a) {
    if (a->pin < Locator::pin_count) {
      locator.follow(a->pin, {a->at - sides[0].origin(), a->pin, a->level, a->was});
    } else if (a->pin == b->pin && a->level == b->level &&
               pins[a->pin - Locator::pin_count].take_shared(a->level)) {
      ++b;
    } else {
      break;
    }
  }
  sides[0].edges().skip_to(std::to_address(a));
  sides[1].edges().skip_to(std::to_address(b));
  return (a - ours.begin()) + (b - theirs.begin());
}

/// A tolerance in clocks or lines needs a look at the start of the file.
Time resolve_tolerance(const Duration& tolerance, const Path& path) {
  if (!tolerance.needs_raster()) return tolerance.absolute();
  const auto reader = open_waveform(path);
  std::vector<int> wires;
  Locator::add_wires(*reader, wires);
  Locator locator(reader->clock_hertz());
  Edges edges(*reader, wires);
  for (int n = 0; n < 100'000 && edges.peek() != nullptr; ++n, edges.pop()) {
    locator.follow(edges.peek()->pin, *edges.peek());
  }
  const auto hertz = locator.clock_hertz();
  if (!hertz) fail("{} shows no clock; give the tolerance in ns", path.string());
  const auto line = std::lround(to_seconds(locator.line_period().value_or(64us)) * *hertz);
  return tolerance.on({{std::llround(*hertz)}, static_cast<int>(line), 525, 2}) +
         reader->resolution();
}

void align_sides(std::string_view request, const Pairing& pairing, Side (&sides)[2]) {
  const std::vector<std::string> parts = split(request, ":");
  if (parts.empty() || parts.size() > 2)
    fail("{} is not of the form PIN or PIN:rise", quote(request));
  std::vector<std::string> names;
  names.reserve(pairing.pairs.size());
  for (const auto& pair : pairing.pairs) names.push_back(pair.name);
  const auto pin = choose("pin to align on", parts[0], names);
  const bool rising = parts.size() > 1 && choose("edge", parts[1], {"fall", "rise"}) == 1;
  for (Side& side : sides) side.align(Locator::pin_count + static_cast<int>(pin), rising, parts[0]);
}

std::string describe_finding(const DiffResult& result, const Finding& finding) {
  using enum Finding::Kind;
  const std::string size = result.locator.length(finding.size, result.slack);
  const char* levels[] = {"low", "high", "x", "z"};
  const char* edges[] = {"falls", "rises", "goes to x", "goes to z"};
  const auto level = static_cast<int>(finding.level);
  if (finding.kind == late || finding.kind == early) {
    return fmt::format("{} {} {}", edges[level], size, finding.kind == late ? "late" : "early");
  }
  if (finding.kind == wrong_level) return fmt::format("is wrongly {}", levels[level]);
  return fmt::format("{} {} pulse of {}",
                     finding.kind == missing_pulse ? "lacks a" : "has an extra", levels[level],
                     size);
}

}  // namespace

std::vector<std::string> DiffResult::describe() const {
  std::vector<std::string> lines;
  if (!differing.empty()) {
    const Pin& pin = differing.front();
    lines.push_back(fmt::format("first difference: {} {} at {}", pin.name,
                                describe_finding(*this, pin.findings.front()),
                                locator.full_name(pin.findings.front().first)));
  }
  for (const Pin& pin : differing) {
    for (const Finding& finding : pin.findings) {
      lines.push_back(fmt::format("{} {} {}", pin.name, describe_finding(*this, finding),
                                  Locator::name(finding.first, finding.count)));
    }
    if (pin.others > 0)
      lines.push_back(fmt::format("{} differs {} more times", pin.name, pin.others));
  }
  if (!early_end.empty()) lines.push_back(early_end);
  return lines;
}

DiffResult diff(const Path& first, const Path& second, const DiffOptions& options) {
  const std::unique_ptr<Reader> files[] = {open_waveform(first), open_waveform(second)};
  DiffResult result{
      pair_signals(*files[0], *files[1], options.map),
      {},
      Locator(files[0]->clock_hertz() ? files[0]->clock_hertz() : files[1]->clock_hertz())};

  // The first file's HD, VD and CL say where things are; the compared pins follow them.
  std::vector<int> wires[2];
  Locator::add_wires(*files[0], wires[0]);
  wires[1].assign(Locator::pin_count, -1);
  for (const auto& pair : result.pairing.pairs) {
    for (int pin = 0; pin < Locator::pin_count; ++pin) {
      const Signal* theirs = wires[0][pin] < 0 && !options.map.empty()
                                 ? files[1]->find(Locator::pin_names[pin])
                                 : nullptr;
      if (theirs != nullptr && theirs->wire == pair.wires[1]) wires[0][pin] = pair.wires[0];
    }
    for (const int side : {0, 1}) wires[side].push_back(pair.wires[side]);
  }
  Side sides[] = {{*files[0], wires[0]}, {*files[1], wires[1]}};
  const bool aligned = !options.align.empty();
  if (aligned) align_sides(options.align, result.pairing, sides);

  const Time tick = std::max(files[0]->resolution(), files[1]->resolution());
  const bool same_grid = !aligned && files[0]->resolution() == files[1]->resolution();
  const Time tolerance = options.tolerance ? resolve_tolerance(*options.tolerance, first)
                         : same_grid       ? Time::zero()
                                           : tick;
  result.slack = std::max(2 * tick, Time(100));
  std::vector<PinDiff> pins(result.pairing.pairs.size(), {tolerance, result.slack});

  const auto feed = [&](int side, const Edge& edge, bool initial) {
    if (edge.pin < Locator::pin_count) return result.locator.follow(edge.pin, edge);
    pins[edge.pin - Locator::pin_count].add(side, edge.level, result.locator.place(edge.at),
                                            initial);
  };
  for (const int side : {0, 1}) {
    const std::vector<Level>& levels = sides[side].initial_levels();
    for (int pin = 0; pin < static_cast<int>(levels.size()); ++pin) {
      if (levels[pin] != Level::unknown) feed(side, {{}, pin, levels[pin], Level::unknown}, true);
    }
  }

  Progress progress("comparing");
  Time times[] = {sides[0].next_time(), sides[1].next_time()};
  for (Tick next_report = 1 << 20;;) {
    if (times[0] == times[1]) {
      result.edges += skip_shared_edges(sides, pins, result.locator);
      for (const int side : {0, 1}) times[side] = sides[side].next_time();
    }
    const int side = times[1] < times[0] ? 1 : 0;
    const bool other_has_ended = times[1 - side] == never && times[side] > sides[1 - side].end();
    if (times[side] == never || other_has_ended) break;
    Edge edge = sides[side].edge();
    edge.at = times[side];
    feed(side, edge, false);
    sides[side].pop();
    times[side] = sides[side].next_time();
    if (++result.edges >= next_report) {
      next_report += 1 << 20;
      progress.show(files[0]->progress());
    }
  }

  const int longer = times[0] != never ? 0 : 1;
  result.compared =
      times[longer] == never ? std::min(sides[0].end(), sides[1].end()) : sides[1 - longer].end();
  // The rest is still read: a truncated or malformed file must not pass.
  Time last_edge = result.compared;
  for (; sides[longer].next_time() != never; sides[longer].pop())
    last_edge = sides[longer].next_time();
  if (last_edge - result.compared > tolerance && !aligned && !options.overlap_only) {
    result.early_end = fmt::format("{} ends at {}, and may be truncated; {} goes on until {}",
                                   files[1 - longer]->path().string(), to_string(result.compared),
                                   files[longer]->path().string(), to_string(sides[longer].end()));
  }

  for (std::size_t n = 0; n < pins.size(); ++n) {
    pins[n].finish(result.compared);
    if (pins[n].findings().empty()) continue;
    result.differing.push_back(
        {result.pairing.pairs[n].name, pins[n].findings(), pins[n].others()});
  }
  std::ranges::stable_sort(result.differing, {},
                           [](const auto& pin) { return pin.findings.front().first.at; });
  for (const int side : {0, 1}) result.origins[side] = sides[side].origin();
  return result;
}

}  // namespace camsim::wave
