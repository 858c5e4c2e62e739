#include "sim/boards/parts/pulse_fault_settings.hpp"

#include <memory>

#include "sim/base/duration.hpp"
#include "sim/base/error.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"

namespace camsim {
namespace {

using Parts = std::vector<std::string>;

/// The pins that go to the CCD, and the settings that name them.
class WiringSettings {
 public:
  WiringSettings(Board& board, PinMask pins, Action before_change)
      : board_(board), pins_(pins), before_change_(std::move(before_change)) {}

  int bit_of(std::string_view name) const {
    const int bit = board_.pin(name).bit;
    if (!is_high(pins_, bit)) fail("{} does not go to the CCD or its sampler", quote(name));
    return bit;
  }

  /// `parse` gets the value, or nothing for "none".
  void add(const char* name, std::string_view meaning, std::string_view example,
           const std::function<Action(std::string_view)>& parse) const {
    const auto shown = std::make_shared<std::string>("none");
    board_.names().add(
        {name, Property::Kind::setting, fmt::format("{}, such as {}; or none", meaning, example),
         [shown] { return *shown; },
         [=, before_change = before_change_](std::string_view text) -> Action {
           if (trim(text).empty()) fail("{} is not of the form {}", quote(text), example);
           return
               [=, apply = parse(same_name(text, "none") ? "" : text), value = std::string(text)] {
                 before_change();
                 apply();
                 *shown = value;
               };
         }});
  }

  /// `parse` gets the two parts of the value, or none for "none".
  void add_pair(const char* name, std::string_view meaning, std::string_view example,
                const std::function<Action(const Parts&)>& parse) const {
    add(name, meaning, example, [=](std::string_view text) {
      const Parts parts = split(text, ":,");
      if (parts.size() != 2 && !text.empty())
        fail("{} is not of the form {}", quote(text), example);
      return parse(parts);
    });
  }

  void add_crossing(const char* name, std::string_view meaning, PinMask& crossed) const {
    add_pair(name, meaning, "XV1,XV3", [*this, &crossed](const Parts& parts) -> Action {
      const PinMask both =
          parts.empty() ? 0 : mask_of(bit_of(parts[0])) ^ mask_of(bit_of(parts[1]));
      return [&crossed, both] { crossed = both; };
    });
  }

  void add_moves(const char* name, std::string_view meaning, EdgeMoves& moves) const {
    add(name, meaning, moves_example, [*this, &moves](std::string_view text) -> Action {
      return [&moves, parsed = parse_moves(text)] { moves = parsed; };
    });
  }

 private:
  static constexpr std::string_view moves_example = "XV2:rise:+5clocks,SHD:fall:-10ns";

  EdgeMoves parse_moves(std::string_view text) const {
    constexpr Time longest_pixel_move = 150ns;
    EdgeMoves moves;
    for (const std::string& move : split(text, ",")) {
      const Parts parts = split(move, ":");
      if (parts.size() != 3) fail("{} is not of the form {}", quote(trim(move)), moves_example);
      const int bit = bit_of(parts[0]);
      const std::size_t level = choose("edge", trim(parts[1]), {"fall", "rise"});
      std::string_view amount = trim(parts[2]);
      const bool early = amount.starts_with('-');
      if (early || amount.starts_with('+')) amount.remove_prefix(1);
      const Time length = Duration(amount).on(board_.raster());
      const Time longest =
          is_high(drive::pixel_rate_pins, bit) ? longest_pixel_move : FaultyWiring::longest_move;
      if (length > longest)
        fail("an edge of {} may move by up to {}", trim(parts[0]), with_digits(longest));
      moves.delays[bit][level] = early ? -length : length;
    }
    return moves;
  }

  Board& board_;
  PinMask pins_;
  Action before_change_;
};

}  // namespace

void add_pulse_fault_settings(Board& board, PulseFaults& faults, PinMask pins,
                              const Action& before_change) {
  const WiringSettings settings(board, pins, before_change);
  settings.add_pair("fault.hold_pin", "a pin that the CCD sees stuck at a level", "XV2:1",
                    [=, &faults](const Parts& parts) -> Action {
                      return
                          [&faults, held = parts.empty() ? 0 : mask_of(settings.bit_of(parts[0])),
                           high = !parts.empty() && parse_truth(parts[1])] {
                            faults.held = held, faults.held_high = high;
                          };
                    });
  settings.add_crossing("fault.swap_pins", "two pins whose wires are crossed", faults.swapped);
  settings.add_pair("fault.shift_pin", "a pin whose pulses come late", "SHD:20ns",
                    [=, &faults](const Parts& parts) -> Action {
                      const Time delay = parts.empty() ? Time{} : Duration(parts[1]).absolute();
                      if (delay > 20ms) fail("a pulse may be up to 20 ms late");
                      return [&faults, delay,
                              late = parts.empty() ? 0 : mask_of(settings.bit_of(parts[0]))] {
                        faults.shifted = late, faults.delay = delay;
                      };
                    });
  settings.add_moves("fault.retime", "edges that reach the CCD early or late", faults.mistimed);
  settings.add_crossing("rewire", "two wires to the CCD that you cross, after any fault",
                        faults.rewired);
  settings.add_moves("retime", "edges of the CCD's pulses that you move, after any fault",
                     faults.retimed);
}

}  // namespace camsim
