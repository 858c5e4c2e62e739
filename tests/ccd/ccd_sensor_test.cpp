#include <numeric>

#include "models/imaging/sensor/ccd_type.hpp"
#include "tests/ccd/made_up_sensor.hpp"

using namespace camsim;
using namespace camsim::imaging;
using test::any_from;
using test::Speckles;

namespace {

using Rows = std::vector<std::vector<double>>;

/// At f/0.5, the sensor gets the scene's lux.
World speckled_world(const SensorType& type, double lux) {
  World world({.lux = lux, .f_number = 0.5}, ccd_wavelengths, 1);
  world.set_scene([is_line = type.kind == SensorType::Kind::linear](const Canvas& canvas) {
    return std::make_unique<Speckles>(canvas, is_line);
  });
  return world;
}

/// Every packet, in real numbers, gets its light and heat in every wait and loses its share in
/// every step.
class PlainSensor {
 public:
  explicit PlainSensor(const SensorType& type)
      : photodiodes(type.rows.photosites(), std::vector<double>(type.columns.photosites())),
        vertical(type.stages(), photodiodes[0]),
        store(type.storage_rows, photodiodes[0]),
        line(type.cells_of_output(), {0.0}),
        type_(type) {}

  void wait(double seconds, double lux) {
    for (int y = 0; y < type_.rows.photosites(); ++y) {
      for (int x = 0; x < type_.columns.photosites(); ++x) {
        const double light =
            type_.rows.is_lit[y] && type_.columns.is_lit[x]
                ? type_.pixel.sensitivity * lux * seconds / white_reflectance *
                      Speckles::level(x - type_.columns.first_active, y - type_.rows.first_active)
                : 0;
        photodiodes[y][x] += light + type_.pixel.dark_current * seconds;
        vertical[type_.stage_of(y)][x] +=
            light * (type_.collects_in_register() ? 1 : type_.pixel.smear);
      }
    }
    for (const auto& [rows, its] : {std::pair(&vertical, &type_.vertical),
                                    {&store, &type_.storage},
                                    {&line, &type_.horizontal}}) {
      for (std::vector<double>& row : *rows) {
        for (double& packet : row) packet += its->dark_current * seconds;
      }
    }
  }

  static std::vector<double> step(Rows& rows, double efficiency) {
    std::vector<double> out(rows[0].size());
    for (std::size_t stage = 0; stage < rows.size(); ++stage) {
      for (std::size_t x = 0; x < out.size(); ++x) {
        (stage == 0 ? out : rows[stage - 1])[x] += rows[stage][x] * efficiency;
        rows[stage][x] *= 1 - efficiency;
      }
    }
    return out;
  }

  void load(const std::vector<double>& row) {
    for (std::size_t x = 0; x < row.size(); ++x) line[type_.columns.dummy_before + x][0] += row[x];
  }

  void transfer(int gate) {
    for (int y = gate; y < type_.rows.photosites(); y += type_.rows_per_stage()) {
      if (type_.kind == SensorType::Kind::linear) load(photodiodes[y]);
      for (int x = 0; x < type_.columns.photosites(); ++x)
        vertical[type_.stage_of(y)][x] += std::exchange(photodiodes[y][x], 0);
    }
  }

  Rows photodiodes, vertical, store, line;

 private:
  const SensorType& type_;
};

/// Gives the same sound pulses to both engines. All edges of a step come at one moment.
class Twins {
 public:
  Twins(const SensorType& type, double lux)
      : type_(type), lux_(lux), world_(speckled_world(type, lux)), plain_(type) {
    world_.noise = false;
    levels_ = type.idle_levels();
    for (const RegisterType* one : {&type.vertical, &type.storage, &type.horizontal}) {
      if (!one->phases.empty()) levels_ ^= one->phases[0].pins;
    }
    fast_.emplace(type, world_, Sample{now_, levels_});
  }

  void wait(Time time, bool lit) {
    fast_->catch_up(now_);
    world_.light.change(now_, {.lux = lit ? lux_ : 0, .f_number = 0.5});
    plain_.wait(to_seconds(time), lit ? lux_ : 0);
    now_ += time;
  }

  void transfer() {
    for (int gate = 0; gate < std::ssize(type_.transfer_gates); ++gate)
      pulse(type_.transfer_gates[gate].gate), plain_.transfer(gate);
  }

  /// On a frame-transfer sensor, `with_image` moves the image too.
  void row(bool with_image) {
    if (type_.kind == SensorType::Kind::frame_transfer) {
      step(type_.storage);
      plain_.load(PlainSensor::step(plain_.store, type_.storage.efficiency));
      if (!with_image) return;
    }
    if (type_.kind == SensorType::Kind::linear) return;
    step(type_.vertical);
    const std::vector<double> out = PlainSensor::step(plain_.vertical, type_.vertical.efficiency);
    if (plain_.store.empty()) return plain_.load(out);
    for (std::size_t x = 0; x < out.size(); ++x) plain_.store.back()[x] += out[x];
  }

  /// Returns the electrons on the node of each engine.
  std::pair<double, double> pixel(int cells) {
    pulse(type_.output.reset);
    double expected = 0;
    for (int cell = 0; cell < cells; ++cell) {
      step(type_.horizontal);
      expected += PlainSensor::step(plain_.line, type_.horizontal.efficiency)[0];
    }
    return {-1e6 * fast_->volts(0, now_), expected};
  }

 private:
  void toggle(const Control& control) { fast_->follow(now_, levels_ ^= control.pins); }
  void pulse(const Control& control) { toggle(control), toggle(control); }
  void step(const RegisterType& one) {
    for (std::size_t phase = 0; phase < one.phases.size(); ++phase)
      toggle(one.phases[(phase + 1) % one.phases.size()]), toggle(one.phases[phase]);
  }

  const SensorType& type_;
  double lux_;
  World world_;
  PlainSensor plain_;
  std::optional<CcdSensor> fast_;
  Time now_{};
  PinMask levels_ = 0;
};

/// Reads a few frames, with any pauses and binning, and compares every pixel.
void compare_engines(const SensorType& type, bool lit_on_the_way, double tolerance) {
  Twins twins(type, any_from(1, 100));
  const auto pause = [&] { twins.wait(any_from(0, 1) * any_from(0, 300) * 1us, lit_on_the_way); };
  for (int frame = any_from(1, 3); frame > 0; --frame) {
    twins.wait(any_from(1, 10) * 1ms, true);
    twins.transfer();
    const int rows =
        type.kind == SensorType::Kind::linear ? 1 : type.stages() + type.storage_rows + 8;
    for (int row = 0; row < rows;) {
      for (int binned = any_from(1, 2); binned > 0; --binned)
        twins.row(row++ < type.stages() + 8), pause();
      const int binning = any_from(1, 2);
      for (int cell = 0; cell < type.cells_of_output() + 8; cell += binning) {
        const auto [electrons, expected] = twins.pixel(binning);
        RC_ASSERT(std::abs(electrons - expected) <= tolerance + 1e-5 * expected);
      }
      pause();
    }
  }
}

struct Silence {
  ReportHandler before = set_report_handler([](const Report&) {});
  ~Silence() { set_report_handler(before); }
};

}  // namespace

// Each time that a mean becomes a whole number, it may be out by half an electron.
TEST_CASE("a sensor gives the pixels of a plain, slow one") {
  const Silence silence;
  holds("with smear and dark charge", [] {
    SensorType type = test::any_sensor();
    type.pixel.smear = any_from(0, 10) * 0.01;
    type.rows.dummy_before = 0;
    for (double* dark : {&type.pixel.dark_current, &type.vertical.dark_current,
                         &type.storage.dark_current, &type.horizontal.dark_current})
      *dark = any_from(0, 9) * 1e5;
    if (type.collects_in_register()) type.vertical.dark_current = type.pixel.dark_current;
    compare_engines(type, true, 12);
  });
  holds("with transfer loss", [] {
    SensorType type = test::any_sensor();
    for (RegisterType* one : {&type.vertical, &type.storage, &type.horizontal})
      one->efficiency = 1 - any_from(0, 20) * 0.001;
    compare_engines(type, false, 12);
  });
}

TEST_CASE("no electron is made or lost unaccounted") {
  const Silence silence;
  holds("under any pulses", [] {
    SensorType type = test::any_sensor();
    type.pixel.full_well = any_from(10, 3000);
    type.pixel.dark_current = any_from(0, 9) * 1e4;
    type.pixel.anti_blooming = any_from(0, 2);
    type.pixel.smear = 0.05;
    type.pixel.blemishes = 1;
    for (RegisterType* one : {&type.vertical, &type.storage, &type.horizontal}) {
      *one = {one->phases, any_from(10, 5000), 1 - any_from(0, 50) * 0.001, any_from(0, 200) * 1us,
              type.pixel.dark_current};
    }
    for (Control* part : {&type.shutter, &type.dump_gate, &type.mechanical_shutter,
                          &type.horizontal_drain, &type.output.summing_well, &type.sampler.signal})
      *part = any_from(0, 2) == 0 ? test::new_pin(type) : Control();
    if (type.columns.photosites() % 2 == 0 && any_from(0, 1) == 1)
      type.output.count = 2, type.columns.dummy_after = type.columns.dummy_before;

    World world = speckled_world(type, any_from(0, 100));
    world.noise = any_from(0, 1) == 1;
    PinMask levels = type.idle_levels();
    CcdSensor sensor(type, world, {{}, levels});
    Time now{};
    for (int edge = 0; edge < 400; ++edge) {
      for (int pins = any_from(1, 2); pins > 0; --pins)
        levels ^= mask_of(any_from(0, static_cast<int>(type.pins.size()) - 1));
      sensor.follow(now += any_from(0, 300) * 1us, levels);
      const auto [made, drained, lost, held, delivered] = sensor.ledger();
      RC_ASSERT(made == drained + lost + held + delivered);
      RC_ASSERT(std::min({drained, lost, held, delivered}) >= 0);
    }
    sensor.flush();
  });
}
