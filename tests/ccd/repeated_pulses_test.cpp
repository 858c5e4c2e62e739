// Pixel clocks that repeat are taken a line at a time. That must give what their edges give.
#include "models/imaging/mono_camera.hpp"
#include "sim/boards/drive/pulse_faults.hpp"
#include "tests/ccd/made_up_pulses.hpp"
#include "tests/ccd/made_up_sensor.hpp"

using namespace camsim;
using namespace camsim::imaging;
using test::Choices;
using test::few_lines;

namespace {

struct Recorder : SampleSink {
  void take(std::span<const Sample> more) override {
    samples.insert(samples.end(), more.begin(), more.end());
  }
  void take_repeat(const Repeat& repeat) override {
    repeated += repeat.passes * repeat.steps();
    SampleSink::take_repeat(repeat);
  }

  std::vector<Sample> samples;
  long repeated = 0;
};

/// What the pixel-rate pins do in one or two clocks.
struct Pattern {
  int clocks;
  std::vector<Sample> steps;
};

/// The sound pattern, with a few pulses moved, lost or doubled; or else any levels at all.
Pattern any_pattern(Choices& any, Time clock, bool paused, int flaws) {
  using namespace drive;
  Pattern pattern{flaws > 0 && any.one_in(3) ? 2 : 1, {}};
  const int count = flaws > 2 ? any.from(1, Repeat::most_steps) : 4 * pattern.clocks;
  const Time step = clock * pattern.clocks / count;
  const Time late = any.among<Time>({Time(0), Time(any.from(0, 3)), step / 2, step - Time(1)});
  for (int n = 0; n < count; ++n)
    pattern.steps.push_back({n * step + late, pixel_levels(n % 4, paused)});
  for (int flaw = 0; flaw < (flaws > 2 ? 4 * count : flaws); ++flaw)
    pattern.steps[any.from(0, count - 1)].levels ^= mask_of(any.from(H1, SHD));
  if (flaws > 0 && any.one_in(6)) {
    const PinMask stuck = mask_of(any.from(H1, SHD));
    const bool high = any.one_in(2);
    for (Sample& one : pattern.steps) one.levels = with_level(one.levels, stuck, high);
  }
  return pattern;
}

/// Plays a line in which the pattern holds for long, and breaks anywhere.
void play_any_line(Choices& any, const Clock& clock, const EdgeTable& table, Tick start, int length,
                   SampleSink& sink) {
  const Time period = clock.time_of(1);
  for (int at = 0; at < length;) {
    const auto edges = table.from(at);
    const int room = (edges.size() > 1 ? edges[1].clock : length) - at;
    const PinMask slow = (edges[0].levels & drive::line_rate_pins) | mask_of(drive::XSUB);
    const Pattern pattern = any_pattern(any, period, is_high(edges[0].levels, drive::h_pause),
                                        room > 1 ? any.among({0, 0, 1, 1, 2, 3}) : 0);
    const int most = room / pattern.clocks;
    const int passes = any.among({most, most, any.from(1, most), 1});
    const ExactTime first{clock.time_of(start + at), clock.rest_of(start + at)};
    std::vector<Repeat::Step> cycle;
    for (const auto& [offset, levels] : pattern.steps)
      cycle.push_back({first + offset, slow | levels});
    sink.take_repeat({cycle, Period::of(clock, pattern.clocks), passes});
    at += passes * pattern.clocks;
  }
}

struct Rig {
  Rig(const MonoCamera::Setup& setup, bool noise) : camera(setup, world, video) {
    world.noise = noise;
    world.set_scene(
        [](const Canvas& canvas) { return std::make_unique<test::Speckles>(canvas, false); });
    video.add(planes_form, {}, [this](const Picture& picture) {
      pictures.insert(pictures.end(), picture.y.values.begin(), picture.y.values.end());
    });
  }

  /// The output, and all charge on its way there.
  std::vector<int> charge() const {
    std::vector<int> all{camera.charge_ccd()->output_microvolts()};
    for (int cell = 0; cell < chip.dummy_bits + chip.columns(); ++cell)
      all.push_back(camera.charge_ccd()->horizontal_charge(cell));
    return all;
  }
  Tick passes_saved() const { return camera.charge_ccd()->passes_saved(); }

  static constexpr CcdGeometry chip{48, 6, 1, 4, 0, 0, 3};
  World world{{.lux = 4000, .f_number = 0.5}, ccd_wavelengths, 1};
  VideoOutput video;
  MonoCamera camera;
  std::vector<Byte> pictures;
};

struct Both : SampleSink {
  Both(SampleSink& one, SampleSink& other) : sinks{&one, &other} {}
  void take(std::span<const Sample> samples) override {
    for (SampleSink* sink : sinks) sink->take(samples);
  }
  void take_repeat(const Repeat& repeat) override {
    for (SampleSink* sink : sinks) sink->take_repeat(repeat);
  }

  std::array<SampleSink*, 2> sinks;
};

/// Without the samples that change nothing.
std::vector<Sample> changes_in(std::vector<Sample> samples) {
  const auto same = [](const Sample& a, const Sample& b) { return a.levels == b.levels; };
  samples.erase(std::unique(samples.begin(), samples.end(), same), samples.end());
  return samples;
}

/// Moves each edge alone, sorts them all, and joins those within `rounding` of the first.
std::vector<Sample> plainly_moved(const std::vector<Sample>& given, const EdgeMoves& moves,
                                  Time rounding, Time known_before) {
  std::vector<Sample> toggles{{given.front().at, 0}};
  std::vector<Time> last(drive::first_free_bit, given.front().at);
  for (std::size_t n = 1; n < given.size(); ++n) {
    for (PinMask rest = given[n].levels ^ given[n - 1].levels; rest != 0; rest &= rest - 1) {
      const int pin = std::countr_zero(rest);
      last[pin] = std::max(last[pin], given[n].at + moves.delays[pin][given[n].levels >> pin & 1]);
      toggles.push_back({last[pin], mask_of(pin)});
    }
  }
  std::sort(toggles.data(), toggles.data() + toggles.size(),
            [](const Sample& a, const Sample& b) { return a.at.count() < b.at.count(); });
  std::vector<Sample> moved;
  for (PinMask levels = given.front().levels; const auto& [at, pin] : toggles) {
    if (moved.empty() || at > moved.back().at + rounding) {
      if (at + rounding >= known_before) break;
      moved.push_back({at, 0});
    }
    moved.back().levels = levels ^= pin;
  }
  return moved;
}

std::vector<Sample> plainly_wired(std::vector<Sample> samples, const PulseFaults& faults) {
  const Time end = samples.back().at;
  if (faults.shifted != 0) {
    EdgeMoves late;
    late.delays[std::countr_zero(faults.shifted)].fill(faults.delay);
    samples = plainly_moved(samples, late, Time(0), end + Time(1));
  }
  for (Sample& sample : samples) {
    if (std::popcount(sample.levels & faults.swapped) == 1) sample.levels ^= faults.swapped;
    sample.levels = with_level(sample.levels, faults.held, faults.held_high);
  }
  if (faults.mistimed.pins() == 0) return samples;
  Time earliest{};
  for (const auto& [fall, rise] : faults.mistimed.delays)
    earliest = std::min({earliest, fall, rise});
  return plainly_moved(samples, faults.mistimed, Time(4), end + earliest);
}

/// Edges are often moved onto others, or to just where rounding decides whether they meet.
PulseFaults any_faults(Choices& any, const Clock& quarters) {
  const auto any_pin = [&] {
    return any.one_in(4) ? any.from(drive::XV1, drive::XSUB) : any.from(drive::H1, drive::SHD);
  };
  const auto any_delay = [&] {
    return quarters.time_of(any.among({0, any.from(0, 8), any.from(0, 8), any.from(0, 300)})) +
           Time(any.among({0, any.from(0, 6), any.from(0, 17'000)}));
  };
  PulseFaults faults;
  if (any.one_in(3)) faults.shifted = mask_of(any_pin()), faults.delay = any_delay();
  for (int wires = any.one_in(4) ? 2 : 0; wires > 0; --wires) faults.swapped ^= mask_of(any_pin());
  if (any.one_in(6)) faults.held = mask_of(any_pin()), faults.held_high = any.one_in(2);
  for (int moves = any.from(0, 3); moves > 0; --moves)
    faults.mistimed.delays[any_pin()][any.from(0, 1)] = any.among({1, -1}) * any_delay();
  return faults;
}

}  // namespace

TEST_CASE("a pass that is repeated at once does to the node what it does one by one") {
  holds("for any order of packets, resets and samples", [] {
    Choices any;
    std::vector<int> actions(any.from(1, 12));
    for (int& action : actions) action = any.from(0, 5);
    const int passes = any.from(1, 70);
    std::vector<int> packets((passes + 2) * std::ranges::count(actions, 0));
    for (int& packet : packets) packet = any.from(-300, 600);

    const auto follow_pass = [&](SampledNode& node, const int*& packet, std::vector<int>& signals) {
      node.begin_pass();
      for (const int action : actions) {
        if (action == 0) node.receive(*packet++);
        if (action == 1) node.empty();
        if (action == 2) node.sample_reference();
        if (action == 3) signals.push_back(node.sample_signal());
        if (action >= 4) node.set_reset(action == 4);
      }
    };
    SampledNode plain(1000, -77), quick(1000, -77);
    std::vector<int> expected, signals;
    const int* packet = packets.data();
    for (int pass = 0; pass < passes + 2; ++pass) follow_pass(plain, packet, expected);
    packet = packets.data();
    for (int pass = 0; pass < 2; ++pass) follow_pass(quick, packet, signals);
    quick.repeat_pass(passes, std::span(packets).subspan(packet - packets.data()));
    for (int pass = 0; pass < passes; ++pass) {
      for (int n = 0; n < std::ranges::count(actions, 3); ++n)
        signals.push_back(quick.repeated_signals(n)[pass]);
    }
    RC_ASSERT(signals == expected);
    for (SampledNode* node : {&plain, &quick}) node->set_reset(false);
    RC_ASSERT(quick.level() == plain.level());
    RC_ASSERT(quick.sample_signal() == plain.sample_signal());
  });
}

TEST_CASE("repeating pixel clocks give the pictures and the charge of their edges one by one") {
  Tick clocks = 0, saved_in_dumps = 0, saved_in_repeats = 0;
  std::set<Byte> greys;
  holds("as repeats and as a dump", [&] {
    Choices any;
    const FrameSchedule schedule(test::short_timing(any));
    const DriveTiming& timing = schedule.timing();
    const Clock clock(timing.clock);
    CcdPhysics physics;
    physics.blemishes = 0;
    // A dump may lack any of the pixel clocks.
    const PinMask absent = any.one_in(4) ? mask_of(any.from(drive::H1, drive::SHD)) : 0;
    const MonoCamera::Setup setup{
        schedule, {Rig::chip, &monochrome, physics}, MonoCamera::charge_pins & ~absent, 1};
    const bool noise = any.one_in(2);
    const bool jitters = any.one_in(3);
    Rig plain(setup, noise), dump(setup, noise), repeats(setup, noise);

    Time last{};
    for (int line = 0; line <= few_lines.lines; ++line, clocks += timing.line_clocks) {
      Recorder recorder;
      Both both(recorder, repeats.camera);
      play_any_line(any, clock, schedule.table(line % few_lines.lines + 1),
                    Tick{line} * timing.line_clocks, timing.line_clocks, both);
      std::vector<Sample>& samples = recorder.samples;
      for (Sample& sample : samples) {
        if (jitters) last = sample.at = std::max(last, sample.at + Time(any.from(0, 30'000)));
        plain.camera.take({&sample, 1});
      }
      const std::size_t cut = any.from(0, static_cast<int>(samples.size()));
      dump.camera.take(std::span(samples).first(cut));
      dump.camera.take(std::span(samples).subspan(cut));
      RC_ASSERT(dump.charge() == plain.charge());
      RC_ASSERT(jitters || repeats.charge() == plain.charge());
    }
    RC_ASSERT(!plain.pictures.empty());
    RC_ASSERT(dump.pictures == plain.pictures);
    RC_ASSERT(jitters || repeats.pictures == plain.pictures);
    RC_ASSERT(plain.passes_saved() == 0);
    saved_in_dumps += dump.passes_saved();
    saved_in_repeats += repeats.passes_saved();
    greys.insert(plain.pictures.begin(), plain.pictures.end());
  });
  CHECK(saved_in_dumps > clocks / 3);
  CHECK(saved_in_repeats > clocks / 3);
  CHECK(greys.size() > 200);
}

TEST_CASE("faulty wiring does to repeats what it does to each of their edges") {
  long samples = 0, repeated = 0;
  holds("to the picosecond, wherever the waveform is cut", [&] {
    Choices any;
    const FrameSchedule schedule(test::short_timing(any));
    const int length = schedule.timing().line_clocks;
    Clock quarters(schedule.timing().clock * 4, Time(any.from(0, 1'000'000)));
    const PulseFaults faults = any_faults(any, Clock(schedule.timing().clock * 4));
    Recorder from_repeats, from_samples;
    FaultyWiring quick(faults, from_repeats), plain(faults, from_samples);

    std::vector<Sample> all, scratch;
    for (int n = 0; n < 3; ++n) {
      const DriveLine line{&schedule.table(n + 1), Tick{n} * length, 0};
      if (any.one_in(8))
        quarters = Clock(Frequency{any.from(40'000'000, 60'000'000)},
                         quarters.time_of(4 * line.start), 4 * line.start);
      const Time end = quarters.time_of(4 * (line.start + length));
      for (Time from = quarters.time_of(4 * line.start), to; from < end; from = to) {
        to = any.among({end, end, from + Time(any.from(1, 5'000'000)),
                        quarters.time_of(quarters.tick_at(from) + any.from(1, 200))});
        to = std::min(to, end);
        line.play(quarters, from, to, MonoCamera::charge_pins, quick, scratch);
        const std::size_t first = all.size();
        line.render(quarters, from, to, MonoCamera::charge_pins, all);
        plain.take(std::span(all).subspan(first));
      }
    }
    const std::vector<Sample> expected = changes_in(plainly_wired(all, faults));
    RC_ASSERT(changes_in(from_samples.samples) == expected);
    RC_ASSERT(changes_in(from_repeats.samples) == expected);
    samples += std::ssize(from_repeats.samples);
    repeated += faults.mistimed.pins() != 0 || faults.shifted != 0 ? from_repeats.repeated : 0;
  });
  CHECK(repeated > samples / 3);
}
