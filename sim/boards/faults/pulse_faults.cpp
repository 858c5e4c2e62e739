#include "sim/boards/faults/pulse_faults.hpp"

#include <bit>
#include <memory>

#include "sim/base/duration.hpp"
#include "sim/base/error.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"

namespace camsim {

void add_pulse_fault_settings(Names& names, PulseFaults& faults, PinMask pins,
                              const Action& before_change) {
  const auto pin = [&names, pins](std::string_view name) {
    const PinMask mask = mask_of(names.at(trim(name), Entry::Kind::pin).pin.bit);
    if ((mask & pins) == 0) fail("{} does not go to the CCD or its sampler", quote(name));
    return mask;
  };
  // `parse` gets the two parts of the value, or none for "none".
  const auto add = [&](const char* name, const char* meaning, const char* example, auto parse) {
    const auto shown = std::make_shared<std::string>("none");
    names.add({name, Entry::Kind::setting, fmt::format("{}, such as {}; or none", meaning, example),
               [shown] { return *shown; },
               [=](std::string_view text) -> Action {
                 const auto parts =
                     same_name(text, "none") ? std::vector<std::string>() : split(text, ":,");
                 if (parts.size() != 2 && !same_name(text, "none"))
                   fail("{} is not of the form {}", quote(text), example);
                 return [=, apply = parse(parts), value = std::string(text)] {
                   before_change();
                   apply();
                   *shown = value;
                 };
               }});
  };
  using Parts = const std::vector<std::string>&;
  add("fault.hold_pin", "a pin that the CCD sees stuck at a level", "XV2:1",
      [=, &faults](Parts parts) -> Action {
        return [&faults, held = parts.empty() ? 0 : pin(parts[0]),
                high = !parts.empty() && parse_truth(parts[1])] {
          faults.held = held, faults.held_high = high;
        };
      });
  add("fault.swap_pins", "two pins whose wires are crossed", "XV1,XV3",
      [=, &faults](Parts parts) -> Action {
        return [&faults, both = parts.empty() ? 0 : pin(parts[0]) ^ pin(parts[1])] {
          faults.swapped = both;
        };
      });
  add("fault.shift_pin", "a pin whose pulses come late", "SHD:20ns",
      [=, &faults](Parts parts) -> Action {
        const Time delay = parts.empty() ? Time{} : Duration(parts[1]).absolute();
        if (delay > 20ms) fail("a pulse may be up to 20 ms late");
        return [&faults, delay, late = parts.empty() ? 0 : pin(parts[0])] {
          faults.shifted = late, faults.delay = delay;
        };
      });
}

PinMask FaultyWiring::rewired(PinMask levels) const {
  levels = (levels & ~faults_.shifted) | late_level_;
  if (std::popcount(levels & faults_.swapped) == 1) levels ^= faults_.swapped;
  return with_level(levels, faults_.held, faults_.held_high);
}

void FaultyWiring::take(std::span<const Sample> samples) {
  if (faults_.pins() == 0) return sink_.take(samples);
  out_.clear();
  for (const Sample& sample : samples) {
    if (!given_) given_ = sample.levels, late_level_ = sample.levels & faults_.shifted;
    if (((sample.levels ^ *given_) & faults_.shifted) != 0)
      late_edges_.push_back(sample.at + faults_.delay);
    for (; !late_edges_.empty() && late_edges_.front() <= sample.at; late_edges_.pop_front()) {
      late_level_ ^= faults_.shifted;
      if (late_edges_.front() < sample.at) out_.push_back({late_edges_.front(), rewired(*given_)});
    }
    given_ = sample.levels;
    out_.push_back({sample.at, rewired(sample.levels)});
  }
  sink_.take(out_);
}

}  // namespace camsim
