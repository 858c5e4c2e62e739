#include "sim/wave/diff/diff.hpp"

#include <algorithm>
#include <memory>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/diff/comparison.hpp"
#include "sim/wave/diff/field_choice.hpp"

namespace camsim::wave {
namespace {

/// The pin that `name` means, whether or not it is compared.
const Pairing::Pair& pin_to_align_on(std::string_view name, const Pairing& pairing) {
  std::vector<const Pairing::Pair*> pins;
  std::vector<std::string> names;
  for (const auto* list : {&pairing.pairs, &pairing.others}) {
    for (const Pairing::Pair& one : *list) {
      if (one.kind == Signal::Kind::logic) pins.push_back(&one), names.push_back(one.name);
    }
  }
  for (int side = 0; side < 2; ++side) {
    std::vector<std::string_view> paths;
    paths.reserve(pins.size());
    for (const Pairing::Pair* pin : pins) paths.emplace_back(pin->signals[side]->path);
    const std::vector<std::size_t> fits = best_fits(paths, name);
    for (const std::size_t n : fits) {
      if (pins[n]->wires[side] != pins[fits[0]]->wires[side])
        fail("{} could be {} or {}", quote(name), quote(paths[fits[0]]), quote(paths[n]));
    }
    if (!fits.empty()) return *pins[fits[0]];
  }
  return *pins[choose("pin to align on", name, names)];
}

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

bool is_power_of_ten(Time time) {
  std::int64_t count = time.count();
  while (count >= 10 && count % 10 == 0) count /= 10;
  return count <= 1;
}

Time tolerance_for(const Reader& first, const Reader& second, const DiffOptions& options) {
  if (options.tolerance) {
    return options.request.resolve(*options.tolerance, first.path()) +
           (options.tolerance->needs_raster() ? first.resolution() : Time::zero());
  }
  if (options.drift) return first.resolution() + second.resolution();
  if (!options.align.empty() || first.resolution() != second.resolution())
    return std::max(first.resolution(), second.resolution());
  // Each format rounds the times of samples in its own way, to a decimal tick. So two files of one
  // sample rate have an edge in the same sample if their times are less than half a sample apart.
  return is_power_of_ten(first.resolution()) ? Time::zero() : (first.resolution() - Time(1)) / 2;
}

/// The file, if any, that is not aligned on its first aligning edge.
struct OtherStart {
  std::optional<int> in_other_field = {};  ///< It takes its second.
  std::optional<int> triggered = {};       ///< It takes its time 0.
};

Tick count_differences(const DiffResult& result) {
  Tick count = 0;
  for (const DiffResult::Pin& pin : result.differing) count += pin.count();
  return count;
}

/// One comparison of two files: pairs their signals, brings their times together, and compares.
class Attempt {
 public:
  /// After an `earlier` attempt it takes over the selection, whose warnings the user has had.
  Attempt(const Path& first, const Path& second, const DiffOptions& options,
          const Attempt* earlier = nullptr)
      : options_(options),
        files_{open_waveform(first, options.request.reading),
               open_waveform(second, options.request.reading)},
        selection_(earlier != nullptr
                       ? earlier->selection_
                       : Selection(options.request, {files_[0].get(), files_[1].get()})),
        result_{{files_[0], files_[1]},
                pair_signals(*files_[0], *files_[1], options.request.map, selection_),
                Locator(files_[files_[0]->clock_hertz() ? 0 : 1]->clock_hertz())},
        window_(options.request.window(first)) {
    result_.tolerance = tolerance_for(*files_[0], *files_[1], options);
    result_.slack = std::max(2 * resolution(), Time(100));
    if (!options.align.empty()) read_alignment(options.align);
    result_.start = alignment_ ? Time::zero() : window_.from;
  }

  const DiffResult& result() const { return result_; }
  DiffResult take_result() { return std::move(result_); }

  /// Looks at the files afresh. Pins that are not compared tell the fields apart as well as any.
  std::optional<int> find_side_in_other_field() const {
    constexpr std::size_t most_pins = 256;
    std::vector<const Pairing::Pair*> pins = pins_in(result_.pairing.pairs);
    std::ranges::copy(pins_in(result_.pairing.others), std::back_inserter(pins));
    pins.resize(std::min(pins.size(), most_pins));
    Preview preview(*this, pins, window_);
    for (const int side : {0, 1}) go_to_start(preview.sides[side], side, {}, nullptr);
    return side_in_other_field(preview.sides, *alignment_, static_cast<int>(pins.size()),
                               result_.tolerance + result_.slack);
  }

  /// After `compare`: the file that alone begins at the level which the aligning edge leads to, as
  /// a capture does that the edge has triggered.
  std::optional<int> find_triggered_side() const {
    if (window_.from > Time::zero() || starts_past_edge_[0] == starts_past_edge_[1])
      return std::nullopt;
    return starts_past_edge_[0] ? 0 : 1;
  }

  void compare(const OtherStart& other) {
    if (options_.drift) result_.drift = measure_drift(other);
    std::vector<const Pairing::Pair*> pairs;
    pairs.reserve(result_.pairing.pairs.size());
    for (const Pairing::Pair& pair : result_.pairing.pairs) {
      pairs.push_back(&pair);
      if (pair.kind == Signal::Kind::logic) continue;
      for (const int side : {0, 1}) files_[side]->keep_values(pair.wires[side]);
    }
    std::vector<int> ours = wires_of(0, pairs);
    std::ranges::copy(locating_wires(*files_[0], *files_[1], result_.pairing), ours.begin());
    Side sides[] = {{*files_[0], ours, window_}, {*files_[1], wires_of(1, pairs), window_}};

    const auto allow_for_drift = [&] {
      if (result_.drift) sides[1].correct_clock(result_.drift->correction(), result_.drift->offset);
    };
    // Aligned files have the window in their own times, and others in the first file's.
    if (!alignment_) allow_for_drift();
    for (const int side : {0, 1}) {
      const auto pin_count = static_cast<int>(result_.pairing.count(Signal::Kind::logic));
      sides[side].keep_glitches(first_compared + pin_count);
      starts_past_edge_[side] = go_to_start(sides[side], side, other, &result_.locator);
      result_.origins[side] = sides[side].origin();
    }
    if (alignment_) {
      allow_for_drift();
      result_.aligned_at = std::array{sides[0].origin(), sides[1].origin()};
    }

    compare_sides(sides, options_, result_);
    if (result_.drift) {
      const Time at = result_.differing.empty() ? result_.start : result_.differing[0].first().at;
      result_.origins[1] +=
          result_.drift->offset + from_seconds(to_seconds(at) * result_.drift->correction());
    }
    if (alignment_) remark_on_alignment(other);
    add_omissions();
  }

 private:
  /// The files opened once more, for a look at some pins.
  struct Preview {
    std::unique_ptr<Reader> files[2];
    Side sides[2];

    Preview(const Attempt& attempt, const std::vector<const Pairing::Pair*>& pins,
            const Window& window)
        : files{open_waveform(attempt.files_[0]->path(), attempt.options_.request.reading),
                open_waveform(attempt.files_[1]->path(), attempt.options_.request.reading)},
          sides{{*files[0], attempt.wires_of(0, pins), window},
                {*files[1], attempt.wires_of(1, pins), window}} {}
  };

  static std::vector<const Pairing::Pair*> pins_in(const std::vector<Pairing::Pair>& pairs) {
    std::vector<const Pairing::Pair*> pins;
    for (const Pairing::Pair& pair : pairs) {
      if (pair.kind == Signal::Kind::logic) pins.push_back(&pair);
    }
    return pins;
  }

  Time resolution() const { return std::max(files_[0]->resolution(), files_[1]->resolution()); }

  /// From "VD" or "VD:rise".
  void read_alignment(std::string_view text) {
    const std::size_t colon = text.rfind(':');
    const bool has_edge = colon != text.npos && text.find_first_of("|.]", colon) == text.npos;
    const bool rising = has_edge && choose("edge", text.substr(colon + 1), {"fall", "rise"}) == 1;
    const Pairing::Pair& pin =
        pin_to_align_on(has_edge ? text.substr(0, colon) : text, result_.pairing);
    alignment_ = {pin.name, rising};
    std::ranges::copy(pin.wires, aligning_wires_);
  }

  /// For a `Side`, without the locator's pins.
  std::vector<int> wires_of(int side, const std::vector<const Pairing::Pair*>& pairs) const {
    std::vector<int> wires(Locator::pin_count, -1);
    wires.push_back(aligning_wires_[side]);
    for (const Pairing::Pair* pair : pairs) wires.push_back(pair->wires[side]);
    return wires;
  }

  /// Returns whether the file began at the level that the aligning edge leads to.
  bool go_to_start(Side& side, int number, const OtherStart& other, Locator* locator) const {
    side.start(alignment_ ? nullptr : locator);
    if (!alignment_) return false;
    const bool starts_past_edge = side.held(aligning_pin).level == alignment_->level_after();
    other.triggered == number ? side.align_on_start() : side.align(*alignment_);
    if (other.in_other_field == number) side.align(*alignment_);
    return starts_past_edge;
  }

  void remark_on_alignment(const OtherStart& other) {
    const std::string edge = fmt::format("{} of {}", alignment_->edge_name(), alignment_->pin);
    const auto name = [&](int side) { return files_[side]->path().string(); };
    const auto time = [&](int side) { return with_digits((*result_.aligned_at)[side]); };
    if (const auto side = other.in_other_field) {
      result_.remarks.push_back(
          fmt::format("{} begins in the other field, so it is aligned on the second {}, at {}",
                      name(*side), edge, time(*side)));
    }
    if (const auto side = other.triggered) {
      result_.remarks.push_back(
          fmt::format("{} seems to have been triggered by the {}, so it is aligned on its start",
                      name(*side), edge));
    }
    if (result_.differing.empty() && result_.glitches.empty()) return;
    result_.remarks.push_back(fmt::format("times count from the {}: {} in {}, and {} in {}", edge,
                                          time(0), name(0), time(1), name(1)));
  }

  Drift measure_drift(const OtherStart& other) const {
    const std::vector<const Pairing::Pair*> pins = pins_in(result_.pairing.pairs);
    // The lag is followed from where the clocks agree, which may be before the window.
    Preview preview(*this, pins, {alignment_ ? window_.from : Time::zero(), window_.to});
    for (const int side : {0, 1}) go_to_start(preview.sides[side], side, other, nullptr);
    return find_drift(preview.sides, static_cast<int>(pins.size()),
                      {*options_.drift, result_.tolerance, resolution(), result_.start});
  }

  void add_omissions() {
    if (result_.tolerance == Time::zero() &&
        files_[0]->rounding_hash() != files_[1]->rounding_hash()) {
      const int side = files_[0]->rounding_hash() != 0 ? 0 : 1;
      result_.pairing.add_gap(side, "fractions of a picosecond in " + files_[side]->path().string(),
                              "");
    }
    for (const int side : {0, 1}) {
      const std::string file = files_[side]->path().string();
      for (const auto& [path, what] : files_[side]->omissions()) {
        if (path.empty()) result_.pairing.add_gap(side, fmt::format("{} in {}", what, file), "");
        if (!path.empty() && selection_.has(path))
          result_.pairing.add_gap(side, fmt::format("in {} ({})", file, what), path);
      }
    }
  }

  const DiffOptions& options_;
  std::shared_ptr<Reader> files_[2];
  Selection selection_;
  DiffResult result_;
  Window window_;
  std::optional<Alignment> alignment_;
  int aligning_wires_[2]{-1, -1};
  bool starts_past_edge_[2]{};
};

}  // namespace

DiffResult diff(const Path& first, const Path& second, const DiffOptions& options) {
  const bool has_pipe = is_pipe(first) || is_pipe(second);
  if (options.drift) require_rereadable(first, "--drift"), require_rereadable(second, "--drift");
  const bool is_aligned = !options.align.empty();
  Attempt attempt(first, second, options);
  // Files that agree are in the same field, so the field is only looked for ahead of a drift.
  attempt.compare(
      {options.drift && is_aligned ? attempt.find_side_in_other_field() : std::nullopt});
  if (!is_aligned || attempt.result().same()) return attempt.take_result();
  if (has_pipe) {
    DiffResult result = attempt.take_result();
    result.remarks.emplace_back(
        "the files may begin in different fields; give files, not pipes, to have the other tried");
    return result;
  }
  OtherStart other{options.drift ? std::nullopt : attempt.find_side_in_other_field()};
  if (!other.in_other_field) other.triggered = attempt.find_triggered_side();
  if (!other.in_other_field && !other.triggered) return attempt.take_result();
  Attempt again(first, second, options, &attempt);
  again.compare(other);
  // A file may also begin in the middle of a pulse, and then its start fits no better.
  const bool is_better = other.in_other_field || 2 * count_differences(again.result()) <
                                                     count_differences(attempt.result());
  return (is_better ? again : attempt).take_result();
}

}  // namespace camsim::wave
