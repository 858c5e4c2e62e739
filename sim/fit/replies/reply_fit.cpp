#include "sim/fit/replies/reply_fit.hpp"

#include <algorithm>
#include <set>

#include "sim/base/text.hpp"
#include "sim/fit/replies/stored_capture.hpp"
#include "sim/simulation/simulation.hpp"
#include "sim/traffic/played_model.hpp"

namespace camsim::fit {
namespace {

using traffic::Entry;
using traffic::Excuse;

/// Later ones would only make each trial longer.
constexpr std::size_t delays_in_trial = 15;
/// Of fewer, most may have met the moment in the field that holds a reply up.
constexpr std::size_t delays_for_median = 5;

class ReplyFit {
 public:
  ReplyFit(traffic::Capture& capture, const traffic::Probing& probing,
           traffic::ReplayOptions options, Findings& findings)
      : capture_(capture), probing_(probing), options_(std::move(options)), findings_(findings) {
    options_.board.keep_eeprom = false;
    EnteredSimulation simulation(options_.board);
    findings.board = simulation.board_name();
    has_unknown_eeprom_ = simulation.board().eeprom() != nullptr && options_.board.eeprom.empty();
    for (const Constant& constant : simulation.constants().all()) {
      constants_[constant.name] = constant;
      if (constant.origin == Origin::assumed) values()[constant.name] = constant.value;
      const Property* property = simulation.names().find(constant.name);
      if (property != nullptr && property->field != nullptr) registers_.insert(constant.name);
      if (property != nullptr && property->field != nullptr && property->prepare)
        writable_.insert(constant.name);
    }
    options_.board.profile.clear();  // It would overrule `constants`, which now has its values.
    for (const Number& number : findings.numbers) {
      if (number.origin == Origin::assumed) values()[number.name] = number.fitted;
    }
  }

  bool run() {
    std::int64_t compared = 0;
    std::vector<std::string> notes = play([&](const Entry& entry) {
      compared += entry.compared ? 1 : 0;
      survey(entry);
    });
    if (compared == 0) return false;
    notes.insert(notes.begin(),
                 fmt::format("read {} {}", compared, compared == 1 ? "reply" : "replies"));
    if (!capture_.is_whole())
      notes.push_back(fmt::format("not judged: what follows {}", to_string(capture_.end())));
    findings_.notes.insert(findings_.notes.end(), notes.begin(), notes.end());

    fit_values();
    // A delay that several constants set comes after those that have only one.
    std::vector<std::pair<std::string, Delays>> delays(delays_.begin(), delays_.end());
    std::ranges::stable_sort(delays, {},
                             [](const auto& each) { return each.second.constants.size(); });
    for (const auto& [name, seen] : delays) fit_delay(constants_.at(name), seen);
    list_unexplained();
    list_untold();
    return true;
  }

 private:
  struct Readings {
    int value;
    int ours;
    int count = 0;
  };
  struct Delays {
    std::vector<std::string> constants;
    std::size_t count = 0;
    Time last{};
    Excuse excuse = Excuse::none;  ///< Why those that were passed over were.
  };

  std::map<std::string, int>& values() { return options_.board.constants; }

  std::vector<std::string> play(const traffic::EntrySink& sink, Time until = never) {
    capture_.rewind(until);
    return traffic::replay(capture_, probing_, options_, sink);
  }

  void survey(const Entry& entry) {
    for (const auto& [name, value, ours] : entry.readings) {
      if (!constants_.contains(name)) continue;
      Readings& seen = readings_.try_emplace(name, Readings{value, ours}).first->second;
      seen.count += value == seen.value ? 1 : 0;
    }
    if (!entry.delay || entry.delay->timing.constants.empty()) return;
    const std::vector<std::string>& names = entry.delay->timing.constants;
    if (!constants_.contains(names.back())) return;
    Delays& seen = delays_.try_emplace(names.back(), Delays{names}).first->second;
    if (entry.delay->excuse != Excuse::none) {
      seen.excuse = entry.delay->excuse;
    } else if (seen.count < delays_in_trial) {
      ++seen.count;
      seen.last = entry.event.time;
    }
  }

  void add_number(const Constant& constant, int fitted, int least, int most, std::string evidence) {
    const auto is_same = [&](const auto& other) { return other.name == constant.name; };
    std::erase_if(findings_.untold, is_same);
    if (const auto told = std::ranges::find_if(findings_.numbers, is_same);
        told != findings_.numbers.end()) {
      // The pins have told it too. What does not suit both is left for `list_unexplained`.
      if (fitted < told->least || fitted > told->most) return;
      evidence = told->evidence + ", " + evidence;
      findings_.numbers.erase(told);
    }
    findings_.numbers.push_back({constant.name, constant.origin, constant.description,
                                 constant.value, fitted, least, most, std::move(evidence)});
    if (constant.origin == Origin::assumed) values()[constant.name] = fitted;
  }

  void fit_values() {
    std::size_t confirmed = 0;
    for (const auto& [name, seen] : readings_) {
      const Constant& constant = constants_.at(name);
      const bool may_be_written = writable_.contains(name) && !options_.untouched;
      if (seen.value == seen.ours) {
        confirmed += 1;
      } else if (may_be_written) {
        findings_.untold.push_back(
            {name,
             "it is not as in the model, but the host may have written it before the "
             "capture; --untouched says that it has not"});
      } else if (seen.value >= constant.minimum && seen.value <= constant.maximum) {
        add_number(constant, seen.value, seen.value, seen.value, count_of(seen.count, "read"));
      }
    }
    if (confirmed > 0)
      findings_.notes.push_back(count_of(static_cast<double>(confirmed), "value") +
                                " that the host had not written read as in the model");
    if (has_unknown_eeprom_ && options_.untouched && confirmed < readings_.size()) {
      findings_.notes.emplace_back(
          "the camera may have loaded registers from its EEPROM; without --eeprom, those pass for "
          "defaults");
    }
  }

  /// Returns whether the model's delays are shorter (-1) or longer (1) than the capture allows.
  int compare_delays(const Constant& constant, int value, const Delays& seen) {
    values()[constant.name] = value;
    std::vector<traffic::Delay> delays;
    play(
        [&](const Entry& entry) {
          if (entry.delay && entry.delay->excuse == Excuse::none &&
              !entry.delay->timing.constants.empty() &&
              entry.delay->timing.constants.back() == constant.name)
            delays.push_back(*entry.delay);
        },
        seen.last + 100ms);
    if (delays.empty()) return 0;
    const auto middle = delays.begin() + std::ssize(delays) / 2;
    std::ranges::nth_element(delays, middle, {},
                             [](const traffic::Delay& delay) { return delay.ours - delay.theirs; });
    const Time slack =
        middle->uncertainty + (delays.size() < delays_for_median ? middle->timing.spread : Time{});
    const Time excess = middle->ours - middle->theirs;
    return excess > slack ? 1 : excess < -slack ? -1 : 0;
  }

  void fit_delay(const Constant& constant, const Delays& seen) {
    if (seen.count == 0) {
      findings_.untold.push_back({constant.name, seen.excuse == Excuse::light
                                                     ? "its delays depend on the light too"
                                                     : "its delays depend on registers that the "
                                                       "capture has not shown before"});
      return;
    }
    for (const std::string& other : std::span(seen.constants).first(seen.constants.size() - 1)) {
      if (std::ranges::count(findings_.numbers, other, &Number::name) != 0) continue;
      findings_.untold.push_back(
          {constant.name,
           other + " sets its delays too, and the capture has none that only it sets"});
      return;
    }
    const int start = values().at(constant.name);
    std::map<int, int> known;
    const auto compare = [&](int value) {
      if (!known.contains(value)) known[value] = compare_delays(constant, value, seen);
      return known[value];
    };
    // A speed makes its delay shorter, and a time longer.
    const int sense = compare(constant.maximum) >= compare(constant.minimum) ? 1 : -1;
    const auto first_with = [&](int at_least) {
      int first = constant.minimum;
      for (int end = constant.maximum + 1; first < end;) {
        const int middle = first + (end - first) / 2;
        if (sense * compare(middle) < at_least) {
          first = middle + 1;
        } else {
          end = middle;
        }
      }
      return first;
    };
    const int least = std::min(first_with(0), constant.maximum);
    const int most = std::max(first_with(1) - 1, least);
    values()[constant.name] = start;
    add_number(constant, start >= least && start <= most ? start : least + (most - least) / 2,
               least, most, count_of(static_cast<double>(seen.count), "delay"));
  }

  /// Plays the capture to the fitted model. A change that has not helped is taken back.
  void list_unexplained() {
    struct Recurring {
      std::string first;
      int count = 0;
    };
    std::map<std::string, Recurring> kinds;
    std::set<std::string> in_vain;
    play([&](const Entry& entry) {
      for (const auto& [name, value, ours] : entry.readings) {
        if (value != ours && readings_.contains(name) && readings_.at(name).value == value)
          in_vain.insert(name);
      }
      for (const traffic::Difference& difference : entry.differences) {
        if (difference.excuse != Excuse::none) continue;
        const std::string& command = std::get<Exchange>(entry.event.what).command;
        Recurring& kind =
            kinds[constants_.contains(difference.name)
                      ? difference.name
                      : fmt::format("{} {} {}", difference.name, command, difference.of_timing)];
        if (kind.count++ > 0) continue;
        kind.first = fmt::format("at {:.6f} s, in {}, {} {}", to_seconds(entry.event.time), command,
                                 difference.name, difference.text);
      }
    });
    std::erase_if(findings_.numbers, [&](const Number& number) {
      if (number.contradicts_datasheet()) kinds.erase(number.name);
      return number.origin == Origin::assumed && number.changed() && in_vain.contains(number.name);
    });
    for (const auto& [key, kind] : kinds) {
      findings_.unexplained.push_back(
          kind.count == 1 ? kind.first : fmt::format("{} ({} times)", kind.first, kind.count));
    }
  }

  void list_untold() {
    const auto unread = std::ranges::count_if(registers_, [&](const std::string& name) {
      return constants_.at(name).origin == Origin::assumed && !readings_.contains(name);
    });
    if (unread > 0) {
      findings_.untold.push_back({count_of(static_cast<double>(unread), "assumed default"),
                                  "the host did not read them before it or the camera wrote them"});
    }
    if (capture_.timing() != traffic::Capture::Timing::wires)
      findings_.untold.push_back(
          {"the delays", "the capture does not have the times of the wires"});
  }

  StoredCapture capture_;
  const traffic::Probing& probing_;
  traffic::ReplayOptions options_;
  Findings& findings_;
  bool has_unknown_eeprom_ = false;
  std::map<std::string, Constant> constants_;
  std::set<std::string> registers_;
  std::set<std::string> writable_;
  std::map<std::string, Readings> readings_;
  std::map<std::string, Delays> delays_;
};

}  // namespace

bool fit_replies(traffic::Capture& capture, const traffic::Probing& probing,
                 traffic::ReplayOptions options, Findings& findings) {
  return ReplyFit(capture, probing, std::move(options), findings).run();
}

}  // namespace camsim::fit
