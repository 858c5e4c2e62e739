#include "sim/wave/diff/diff.hpp"

#include <algorithm>
#include <memory>

#include "sim/base/error.hpp"
#include "sim/base/progress.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/diff/side.hpp"

namespace camsim::wave {
namespace {

// The first file's HD, VD and CL say where things are. Then come the pin to align on, the pins
// that are compared, and the values.
constexpr int aligning_pin = Locator::pin_count;
constexpr int first_compared = aligning_pin + 1;

/// From "VD" or "VD:rise".
struct Alignment {
  const Pairing::Pair* pair = nullptr;
  bool rising = false;

  Alignment(std::string_view text, const Pairing& pairing) {
    if (text.empty()) return;
    const std::size_t colon = text.rfind(':');
    const bool has_edge = colon != text.npos && text.find_first_of("|.]", colon) == text.npos;
    rising = has_edge && choose("edge", text.substr(colon + 1), {"fall", "rise"}) == 1;
    const std::string_view name = has_edge ? text.substr(0, colon) : text;

    std::vector<const Pairing::Pair*> pins;
    std::vector<std::string> names;
    for (const auto* list : {&pairing.pairs, &pairing.others}) {
      for (const Pairing::Pair& one : *list) {
        if (one.kind == Signal::Kind::logic) pins.push_back(&one), names.push_back(one.name);
      }
    }
    for (int side = 0; side < 2 && pair == nullptr; ++side) {
      std::vector<std::string_view> paths;
      paths.reserve(pins.size());
      for (const Pairing::Pair* pin : pins) paths.emplace_back(pin->signals[side]->path);
      const std::vector<std::size_t> fits = best_fits(paths, name);
      for (const std::size_t n : fits) {
        if (pins[n]->wires[side] != pins[fits[0]]->wires[side])
          fail("{} could be {} or {}", quote(name), quote(paths[fits[0]]), quote(paths[n]));
      }
      if (!fits.empty()) pair = pins[fits[0]];
    }
    if (pair == nullptr) pair = pins[choose("pin to align on", name, names)];
  }
};

/// Where the first file has no HD, VD or CL by that name, it may have the partner of the second's.
std::vector<int> locating_wires(const Reader& first, const Reader& second, const Pairing& pairing) {
  std::vector<int> ours;
  std::vector<int> theirs;
  Locator::add_wires(first, ours);
  if (std::ranges::count(ours, -1) == 0) return ours;
  Locator::add_wires(second, theirs);
  for (const auto* list : {&pairing.pairs, &pairing.others}) {
    for (const Pairing::Pair& pair : *list) {
      for (int pin = 0; pin < Locator::pin_count; ++pin) {
        if (ours[pin] >= 0 || theirs[pin] != pair.signals[1]->wire) continue;
        ours[pin] = pair.wires[1] == theirs[pin] ? pair.wires[0] : first.inverse_of(pair.wires[0]);
      }
    }
  }
  return ours;
}

class Comparison {
 public:
  Comparison(Side (&sides)[2], DiffResult& result)
      : sides_(sides),
        result_(result),
        pins_(result.pairing.count(Signal::Kind::logic), {result.tolerance, result.slack}),
        first_value_(first_compared + static_cast<int>(pins_.size())) {
    const bool rounded = result.files[0]->rounds_reals() || result.files[1]->rounds_reals();
    for (std::size_t n = pins_.size(); n < result.pairing.pairs.size(); ++n)
      values_.emplace_back(result.pairing.pairs[n].kind, result.tolerance, rounded);
  }

  void take_first_levels(bool locate) {
    for (const int side : {0, 1}) {
      const std::vector<Level>& levels = sides_[side].first_levels();
      for (int pin = locate ? 0 : first_compared; pin < std::ssize(levels); ++pin) {
        const bool is_past_event = pin >= first_value_ && pair_of(pin).kind == Signal::Kind::event;
        if (levels[pin] != Level::unknown && !is_past_event)
          feed(side, {result_.start, pin, levels[pin], Level::unknown}, true);
      }
    }
  }

  /// Stops where either file ends.
  void run() {
    Progress progress("comparing");
    Time times[] = {sides_[0].next_time(), sides_[1].next_time()};
    for (Tick next_report = 1 << 20;;) {
      if (times[0] == times[1]) {
        skip_shared_edges();
        for (const int side : {0, 1}) times[side] = sides_[side].next_time();
      }
      const int side = times[1] < times[0] ? 1 : 0;
      const bool other_has_ended = times[1 - side] == never && times[side] > sides_[1 - side].end();
      if (times[side] == never || other_has_ended) return;
      Edge edge = sides_[side].edge();
      edge.at = times[side];
      sides_[side].pop();
      feed(side, edge, false);
      times[side] = sides_[side].next_time();
      if (++result_.edges >= next_report) {
        next_report += 1 << 20;
        progress.show(result_.files[0]->progress());
      }
    }
  }

  void finish(Time excused) {
    drop_unwritten_values();
    for (std::size_t n = 0; n < result_.pairing.pairs.size(); ++n) {
      const std::string& name = result_.pairing.pairs[n].name;
      if (n < pins_.size()) {
        pins_[n].finish(excused);
        if (!pins_[n].findings().empty())
          result_.differing.push_back({name, n, pins_[n].findings(), pins_[n].others()});
      } else {
        ValueDiff& value = values_[n - pins_.size()];
        value.finish(excused);
        if (value.finding().count > 0)
          result_.differing.push_back({name, n, {}, 0, value.finding()});
      }
    }
    std::ranges::stable_sort(result_.differing, {}, [](const auto& pin) { return pin.first().at; });
  }

 private:
  const Pairing::Pair& pair_of(int pin) const {
    return result_.pairing.pairs[pin - first_compared];
  }

  void drop_unwritten_values() {
    std::vector<Pairing::Pair>& pairs = result_.pairing.pairs;
    std::size_t kept = 0;
    for (std::size_t n = 0; n < values_.size(); ++n) {
      const Pairing::Pair& pair = pairs[pins_.size() + n];
      const int side = sides_[0].lacks_values(pair.wires[0]) ? 0 : 1;
      if (sides_[side].lacks_values(pair.wires[side])) {
        result_.pairing.add_gap(side, "without values in " + result_.files[side]->path().string(),
                                pair.name);
        continue;
      }
      std::swap(pairs[pins_.size() + kept], pairs[pins_.size() + n]);
      std::swap(values_[kept++], values_[n]);
    }
    pairs.resize(pins_.size() + kept);
  }

  void feed(int side, const Edge& edge, bool initial) {
    if (edge.pin < Locator::pin_count) return result_.locator.follow(edge.pin, edge);
    if (edge.pin == aligning_pin) return;
    const Place place = result_.locator.place(edge.at);
    if (edge.pin < first_value_)
      return pins_[edge.pin - first_compared].add(side, edge.level, place, initial);
    values_[edge.pin - first_value_].add(side, sides_[side].value(pair_of(edge.pin).wires[side]),
                                         place);
  }

  /// Passes over the edges at hand for as long as both files have the same ones in the same order,
  /// which is most of a long comparison.
  void skip_shared_edges() {
    const std::span<const Edge> ours = sides_[0].at_hand();
    const std::span<const Edge> theirs = sides_[1].at_hand();
    const Time origin = sides_[0].origin();
    const Time offset = sides_[1].origin() - origin;
    PinDiff* const pins = pins_.data();
    const std::size_t pin_count = pins_.size();
    auto a = ours.begin();
    auto b = theirs.begin();
    for (; a != ours.end() && b != theirs.end() && a->at + offset == b->at; ++a) {
      const auto n = static_cast<std::size_t>(a->pin - first_compared);
      if (a->pin < Locator::pin_count) {
        result_.locator.follow(a->pin, {a->at - origin, a->pin, a->level, a->was});
      } else if (a->pin == b->pin && a->level == b->level && n < pin_count &&
                 pins[n].take_shared(a->level)) {
        ++b;
      } else {
        break;
      }
    }
    sides_[0].skip_to(std::to_address(a));
    sides_[1].skip_to(std::to_address(b));
    result_.edges += (a - ours.begin()) + (b - theirs.begin());
  }

  Side (&sides_)[2];
  DiffResult& result_;
  std::vector<PinDiff> pins_;
  std::vector<ValueDiff> values_;
  int first_value_;
};

Time tolerance_for(const DiffResult& result, const DiffOptions& options) {
  const auto& [first, second] = result.files;
  if (options.tolerance) {
    return options.request.resolve(*options.tolerance, first->path()) +
           (options.tolerance->needs_raster() ? first->resolution() : Time::zero());
  }
  const bool same_grid = options.align.empty() && first->resolution() == second->resolution();
  return same_grid ? Time::zero() : std::max(first->resolution(), second->resolution());
}

/// Reads the rest of the longer file, since one that is truncated or malformed must not pass.
void find_end(Side (&sides)[2], bool may_end_early, DiffResult& result) {
  const int longer = sides[0].next_time() != never ? 0 : 1;
  result.end = sides[longer].next_time() == never ? std::min(sides[0].end(), sides[1].end())
                                                  : sides[1 - longer].end();
  Time last_edge = result.end;
  for (; sides[longer].next_time() != never; sides[longer].pop())
    last_edge = sides[longer].next_time();
  if (last_edge - result.end <= result.tolerance || may_end_early) return;
  result.early_end =
      fmt::format("{} ends at {}, and may be truncated; {} goes on until {}",
                  result.files[1 - longer]->path().string(), with_digits(result.end),
                  result.files[longer]->path().string(), with_digits(sides[longer].end()));
}

/// From when on an edge needs no partner, as that could lie beyond what was compared.
Time first_excused(const Side (&sides)[2], const DiffOptions& options, const DiffResult& result) {
  const bool end_together = sides[0].end() == sides[1].end();
  const bool is_cut = !options.align.empty() || (options.overlap_only && !end_together);
  const bool both_show_end = sides[0].shows(result.end) && sides[1].shows(result.end);
  const bool only_rounding = !options.tolerance && !options.request.to && end_together;
  const bool is_exact = result.tolerance == Time::zero() || only_rounding;
  return both_show_end && is_exact && !is_cut ? never : result.end - result.tolerance;
}

}  // namespace

DiffResult diff(const Path& first, const Path& second, const DiffOptions& options) {
  const Request& request = options.request;
  const std::shared_ptr<Reader> files[] = {open_waveform(first, request.reading),
                                           open_waveform(second, request.reading)};
  const Selection selection(request, {files[0].get(), files[1].get()});
  DiffResult result{
      {files[0], files[1]},
      pair_signals(*files[0], *files[1], request.map, selection),
      Locator(files[0]->clock_hertz() ? files[0]->clock_hertz() : files[1]->clock_hertz())};
  result.tolerance = tolerance_for(result, options);
  result.slack = std::max({2 * files[0]->resolution(), 2 * files[1]->resolution(), Time(100)});

  const Alignment alignment(options.align, result.pairing);
  const bool aligned = alignment.pair != nullptr;
  std::vector<int> wires[] = {locating_wires(*files[0], *files[1], result.pairing),
                              std::vector<int>(Locator::pin_count, -1)};
  for (const int side : {0, 1}) {
    wires[side].push_back(aligned ? alignment.pair->wires[side] : -1);
    for (const Pairing::Pair& pair : result.pairing.pairs) {
      wires[side].push_back(pair.wires[side]);
      if (pair.kind != Signal::Kind::logic) files[side]->keep_values(pair.wires[side]);
    }
  }
  const Window window = request.window(first);
  Side sides[] = {{*files[0], wires[0], window}, {*files[1], wires[1], window}};
  for (const int side : {0, 1}) {
    sides[side].start(aligned ? nullptr : &result.locator);
    if (aligned) sides[side].align(aligning_pin, alignment.rising, alignment.pair->name);
    result.origins[side] = sides[side].origin();
  }
  result.start = aligned ? Time::zero() : window.from;

  Comparison comparison(sides, result);
  comparison.take_first_levels(aligned);
  comparison.run();
  find_end(sides, aligned || options.overlap_only, result);
  comparison.finish(first_excused(sides, options, result));

  for (const int side : {0, 1}) {
    const std::string file = files[side]->path().string();
    for (const auto& [path, what] : files[side]->omissions()) {
      if (path.empty()) result.pairing.add_gap(side, fmt::format("{} in {}", what, file), "");
      if (!path.empty() && selection.has(path))
        result.pairing.add_gap(side, fmt::format("in {} ({})", file, what), path);
    }
  }
  return result;
}

}  // namespace camsim::wave
