#include "sim/fit/pin_fit.hpp"

#include <algorithm>
#include <cmath>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/fit/start_up_clock.hpp"
#include "sim/fit/sureness.hpp"

namespace camsim::fit {
namespace {

/// Beyond this, it is not the analyser's clock that is wrong.
constexpr double largest_clock_error = 1000e-6;
/// In samples. With none, the analyser's clock would have to be known exactly.
constexpr double least_slack = 1.0 / 16;
/// A number that keeps its value, and may be any of more values than this, has not been told.
constexpr int widest_answer = 32;

class PinFit {
 public:
  PinFit(const PinFitOptions& options, Findings& findings)
      : findings_(findings),
        model_(options.board),
        capture_(PinCapture::read(options.capture, options.request, model_)),
        tolerance_(options.tolerance ? to_seconds(options.tolerance->on(model_.raster()))
                                     : model_.clock() / 4),
        evidence_{model_,
                  capture_,
                  {},
                  capture_.sample_period / 2 + capture_.tick +
                      std::max(tolerance_, least_slack * capture_.sample_period + same_time)} {
    findings.board = model_.board();
    for (const Constant& number : model_.numbers()) {
      const bool is_first_choice = number.origin == Origin::assumed && !model_.is_register(number);
      (is_first_choice ? assumed_ : others_).push_back(&number);
    }
  }

  bool run() {
    choose_pins();
    const bool has_edges = std::ranges::any_of(
        evidence_.pins, [&](std::size_t pin) { return capture_.edge_count(pin) > 0; });
    if (has_edges) fit_repeating_pins();
    bool judged = has_edges;
    for (const std::size_t pin : starting_pins_) {
      if (fit_start_up_clock(evidence_, pin, assumed_, scale_, findings_)) {
        judged = true;
      } else {
        pass_over(pin, why_not_judged(pin));
      }
    }
    if (!has_edges) {
      for (const std::size_t pin : evidence_.pins)
        pass_over(pin, "still, like all timing pins in the capture");
    }
    add_notes();
    return judged;
  }

 private:
  const ModelPin& pin_at(std::size_t pin) const { return model_.pins()[pin]; }

  std::vector<std::string> names_of(const std::vector<std::size_t>& pins) const {
    std::vector<std::string> names;
    names.reserve(pins.size());
    for (const std::size_t pin : pins) names.push_back(pin_at(pin).name);
    return names;
  }

  void pass_over(std::size_t pin, const std::string& why) { passed_over_[why].push_back(pin); }

  bool is_too_fast(std::size_t pin) {
    const Pattern& pattern = *model_.pattern({}, {pin});
    const Train& rises = pattern.trains[train_of(pin, true)];
    return std::ranges::any_of(pattern.trains[train_of(pin, false)].phases, [&](double fall) {
      return rises.has_edge_near(fall, 3 * capture_.sample_period);
    });
  }

  /// Empty for a pin that is judged.
  std::string why_not_judged(std::size_t index) {
    const ModelPin& pin = pin_at(index);
    if (pin.kind == ModelPin::Kind::other) return pin.why_other;
    if (pin.kind == ModelPin::Kind::pixel && is_too_fast(index)) return "too fast for the analyser";
    if (pin.moves || capture_.edge_count(index) == 0) return {};
    return pin.moves_at_start ? "busy only now and then"
           : pin.is_input     ? "driven from outside"
                              : "";
  }

  void choose_pins() {
    for (std::size_t pin = 0; pin < model_.pins().size(); ++pin) {
      if (!capture_.channels[pin].present) continue;
      const std::string why = why_not_judged(pin);
      if (why.empty()) {
        evidence_.pins.push_back(pin);
      } else if (pin_at(pin).moves_at_start && !pin_at(pin).moves) {
        starting_pins_.push_back(pin);
      } else {
        pass_over(pin, why);
      }
    }
  }

  /// The assumed constants that move a pin which is judged. Those that move only other pins are
  /// listed as not told.
  Numbers numbers_in_play() {
    std::vector<std::size_t> all;
    for (std::size_t pin = 0; pin < model_.pins().size(); ++pin) {
      if (pin_at(pin).kind != ModelPin::Kind::other) all.push_back(pin);
    }
    const Pattern& before = *model_.pattern({}, all);
    const auto pins_moved = [&](const Changes& changes, bool alone) {
      const Pattern* after = model_.pattern(changes, all);
      if (after == nullptr) return alone ? std::vector<std::size_t>() : all;
      std::vector<std::size_t> moved;
      std::ranges::copy_if(all, std::back_inserter(moved), [&](std::size_t pin) {
        // A number that only makes the exposure slower does not move the shutter's pulse.
        const bool is_late = pin_at(pin).kind == ModelPin::Kind::gated &&
                             after->trains[train_of(pin, true)].phases.empty();
        return !(alone && is_late) && !before.has_same_pin(*after, pin);
      });
      return moved;
    };
    Numbers in_play;
    for (const Constant* number :
         Experiments::those_that_show(assumed_, {}, [&](const Changes&changes, bool alone) {
           return !pins_moved(changes, alone).empty();
         })) {
      const int value = number->value + Experiments::step_from(number->value, *number);
      const std::vector<std::size_t> moved = pins_moved({{number->name, value}}, true);
      if (std::ranges::find_first_of(moved, evidence_.pins) != moved.end()) {
        in_play.push_back(number);
      } else {
        findings_.untold.push_back(
            {number->name, "it shows only on " + some_of(names_of(moved), 6)});
      }
    }
    return in_play;
  }

  /// Nothing if the capture is not of these lines and frames at all.
  std::optional<Scale> checked_scale() {
    const std::optional<Scale> scale = measure_scale(evidence_);
    const std::string line = to_string(from_seconds(model_.line()));
    if (!scale && capture_.length < 2 * model_.frame()) {
      fail(
          "no edge in {} comes again after a line or a frame; capture for longer, and a pin that "
          "pulses in every line",
          findings_.capture);
    }
    if (!scale) {
      findings_.unexplained.push_back(
          fmt::format("no edge comes again after the model's line of {}, or after its frame; --set "
                      "chooses the mode",
                      line));
      return std::nullopt;
    }
    if (std::abs(scale->value - 1) <= largest_clock_error + scale->uncertainty) return scale;
    findings_.unexplained.push_back(fmt::format(
        "a line takes {}, but {} in the model; --set chooses the mode, and --rate the sample rate",
        to_string(from_seconds(model_.line() / scale->value)), line));
    return std::nullopt;
  }

  /// One for each way to lay the capture over the model that was tried; the best is first.
  std::vector<Trial> best_trials(Search& search, const Numbers& numbers, double scale) {
    const Timebases timebases = likely_timebases(evidence_, *model_.pattern({}, evidence_.pins),
                                                 search.effects_of(numbers, {}), scale);
    std::vector<Trial> trials;
    const auto add = [&](Timebase timebase) {
      if (std::optional<Trial> first = search.run({}, timebase))
        trials.push_back(search.improve(std::move(*first), numbers));
    };
    std::ranges::for_each(timebases.likely, add);
    for (const Timebase timebase : timebases.reserves) {
      if (std::ranges::none_of(trials, &Trial::agrees)) add(timebase);
    }
    std::ranges::stable_sort(trials, {}, [](const Trial& trial) {
      return std::pair(std::floor(trial.overlay.cost), trial.changes.size());
    });
    return trials;
  }

  void fit_repeating_pins() {
    const std::optional<Scale> scale = checked_scale();
    if (!scale) return;
    Numbers numbers = numbers_in_play();
    Search search(model_, evidence_, scale->uncertainty);
    std::vector<Trial> trials = best_trials(search, numbers, scale->value);
    Trial& best = trials.front();
    std::vector<Search::Rival> rivals;
    if (!best.agrees()) rivals = search.try_others(best, numbers, others_);

    Sureness sureness = Sureness::around(best, numbers, search);
    if (trials.size() > 1 && trials[1].agrees())
      sureness.include(Sureness::around(trials[1], numbers, search));
    for (const Search::Rival& rival : rivals) {
      sureness.include(numbers, rival.changes);
      findings_.untold.push_back(
          {rival.number->name,
           fmt::format("a value of {} would do as well as the change of {}",
                       rival.changes.at(rival.number->name), rival.chosen->name)});
    }
    for (std::size_t n = 0; n < numbers.size(); ++n)
      add_number(*numbers[n], Experiments::value_of(*numbers[n], best.changes),
                 sureness.numbers[n]);
    for (std::string& sentence : best.overlay.describe(evidence_, *best.pattern))
      findings_.unexplained.push_back(std::move(sentence));
    scale_ = sureness.scale;
    const auto ppm = [](double factor) { return (1 / factor - 1) * 1e6; };
    findings_.clock_error = {ppm((scale_.least + scale_.most) / 2), ppm(scale_.most),
                             ppm(scale_.least)};
  }

  void add_number(const Constant& number, int fitted, const Sureness::OfNumber& sureness) {
    const auto [least, most] = sureness.allowed;
    const bool is_open =
        1.0 * most - least > widest_answer || (least == number.minimum && most == number.maximum);
    if (fitted == number.value && is_open) {
      findings_.untold.push_back({number.name, sureness.obstacle});
    } else {
      findings_.numbers.push_back({number.name, number.origin, number.description, number.value,
                                   fitted, least, most, some_of(names_of(sureness.pins), 4)});
    }
  }

  void add_notes() {
    const auto time = [](double seconds) { return to_string(from_seconds(seconds)); };
    std::vector<std::string>& notes = findings_.notes;
    notes.push_back(fmt::format("read {} with a sample every {}; an edge may be {} off its clock",
                                time(capture_.length), time(capture_.sample_period),
                                time(tolerance_)));
    if (capture_.is_cut_short) {
      notes.push_back(
          fmt::format("not judged: the timing after the first {} frames; --from chooses others",
                      PinCapture::most_frames));
    }
    std::vector<std::string> glitches;
    for (const std::size_t pin : evidence_.pins) {
      const PinCapture::Channel& channel = capture_.channels[pin];
      if (channel.glitches > 0)
        glitches.push_back(fmt::format("{} on {}", channel.glitches, pin_at(pin).name));
      if (channel.length < capture_.length)
        pass_over(pin, fmt::format("after the first {} lines", PinCapture::most_pixel_lines));
      if (pin_at(pin).kind == ModelPin::Kind::gated)
        pass_over(pin, "which lines have a pulse, as the light decides that");
    }
    if (!glitches.empty()) {
      notes.push_back(fmt::format("passed over glitches of up to {}: {}",
                                  time(capture_.longest_glitch), some_of(glitches, 6)));
    }
    for (const auto& [why, pins] : passed_over_)
      notes.push_back(fmt::format("not judged: {}: {}", some_of(names_of(pins)), why));
    if (!capture_.strangers.empty()) {
      notes.push_back(fmt::format("not judged: {}: no pin of {}, unless --map says which",
                                  printable(some_of(capture_.strangers)), model_.board()));
    }
  }

  Findings& findings_;
  Experiments model_;
  PinCapture capture_;
  double tolerance_;
  Evidence evidence_;
  Numbers assumed_;
  Numbers others_;
  std::vector<std::size_t> starting_pins_;
  std::map<std::string, std::vector<std::size_t>> passed_over_;
  Range<double> scale_{1 - largest_clock_error, 1 + largest_clock_error};
};

}  // namespace

bool fit_pins(const PinFitOptions& options, Findings& findings) {
  findings.capture = options.capture.string();
  return PinFit(options, findings).run();
}

}  // namespace camsim::fit
