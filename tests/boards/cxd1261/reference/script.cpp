#include "tests/boards/cxd1261/reference/script.hpp"

#include <random>

namespace camsim::test {
namespace {

using cxd1261::Inputs;

/// The standard's distributions differ between libraries, and a seed must mean one script.
class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}

  Tick between(Tick low, Tick high) {
    return low + static_cast<Tick>(engine_() % (high - low + 1));
  }
  bool one_in(int n) { return between(1, n) == 1; }
  template <typename T>
  T among(std::initializer_list<T> choices) {
    return choices.begin()[between(0, std::ssize(choices) - 1)];
  }

 private:
  std::mt19937 engine_;
};

unsigned random_word(Dice& dice) {
  const Tick mode = dice.between(0, 7) << 9;
  return mode | (dice.one_in(2) ? dice.between(0x1FD, 0x1FF) : dice.between(0, 0x1FF));
}

/// HR pulses about a line apart, some within the dead band and some too short.
void add_h_resets(Script& script, Dice& dice, Tick clock) {
  for (Tick pulses = dice.between(1, 6); pulses > 0; --pulses) {
    script.pulse_low(clock, &Inputs::HR, dice.between(2, 8));
    const Tick gap = dice.among({909, 909, 909, 420, 545, 40});
    clock += gap + dice.between(-4, 4);
  }
}

/// A VR pulse of about the minimum width, near an edge of the field judge pulse if HR acts.
void add_v_reset(Script& script, Dice& dice, Tick clock) {
  script.pulse_low(clock, &Inputs::HR, 6);
  const Tick position = dice.among({37, 227, 681, 909});
  clock += position - 33 + dice.between(-2, 2);
  script.pulse_low(clock, &Inputs::VR, dice.among({3, 907, 908, 915, 916, 917, 1200, 3000}));
}

void add_event(Script& script, Dice& dice, Tick clock) {
  switch (dice.between(0, 11)) {
    case 0:
      script.set(clock, &Inputs::PS, false);
      return script.send(clock + 1, random_word(dice), 12);
    case 1: {
      const unsigned word = random_word(dice);
      return script.send(clock, word, static_cast<int>(dice.between(1, 12)));
    }
    case 2:
      return add_h_resets(script, dice, clock);
    case 3:
      if (dice.one_in(4)) add_v_reset(script, dice, clock);
      return;
    case 4:
      if (dice.one_in(6)) script.pulse_low(clock, &Inputs::TRIG, dice.between(1, 2000));
      return;
    case 5:
      return script.set(clock, &Inputs::ENB, !dice.one_in(4));
    case 6:
      return script.set(clock, &Inputs::EXT, !dice.one_in(3));
    default: {
      const Input pin = dice.among({&Inputs::D1, &Inputs::D2, &Inputs::PS, &Inputs::ED0,
                                    &Inputs::ED1, &Inputs::ED2, &Inputs::HTSG});
      const Tick quarter = 4 * clock + dice.between(0, 3);
      script.changes.insert({quarter, {pin, dice.one_in(2)}});
    }
  }
}

}  // namespace

void Script::pulse_low(Tick clock, Input pin, Tick samples) {
  set(clock, pin, false);
  set(clock + samples, pin, true);
}

void Script::send(Tick clock, unsigned word, int bits) {
  for (int bit = 0; bit < bits; ++bit, ++clock) {
    changes.insert({4 * clock, {&Inputs::ED1, false}});
    changes.insert({4 * clock, {&Inputs::ED2, (word >> bit & 1) != 0}});
    changes.insert({4 * clock + 2, {&Inputs::ED1, true}});
  }
  pulse_low(clock + 1, &Inputs::ED0, 2);
}

Script random_script(unsigned seed, Tick clocks) {
  Dice dice(seed);
  Script script{.clocks = clocks};
  for (const Input pin : {&Inputs::D1, &Inputs::D2, &Inputs::TRIG, &Inputs::ED0, &Inputs::ED1,
                          &Inputs::ED2, &Inputs::PS, &Inputs::HR, &Inputs::VR, &Inputs::EXT}) {
    script.at_power_on.*pin = dice.one_in(2);
  }
  const Tick longest_gap = dice.among({300, 3000, 20'000});
  for (Tick clock = 1; clock < clocks; clock += dice.between(1, longest_gap)) {
    add_event(script, dice, clock);
  }
  return script;
}

}  // namespace camsim::test
