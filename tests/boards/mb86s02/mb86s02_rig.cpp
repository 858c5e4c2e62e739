#include "tests/boards/mb86s02/mb86s02_rig.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <numeric>
#include <sstream>

namespace camsim::test {
namespace {

class CornerScene : public imaging::Scene {
 public:
  explicit CornerScene(const imaging::Canvas& canvas) : middle_(canvas.height / 2) {
    rows_.fill({canvas.width, 2, imaging::white_reflectance * 12 / 100});
    for (int c = 0; c < 3; ++c)
      std::fill_n(rows_[c][0], canvas.width / 2,
                  imaging::white_reflectance * (c == 2 ? 6 : 3) / 10);
  }

  imaging::SceneRow row(int y, Time /*when*/) override {
    const int half = y < middle_ ? 0 : 1;
    return {rows_[0][half], rows_[1][half], rows_[2][half]};
  }
  std::int64_t revision(Time /*when*/) override { return 0; }

 private:
  int middle_;
  imaging::Reflectance rows_;
};

imaging::SceneMaker rig_scene(const std::string& name) {
  if (name == "corner")
    return [](const imaging::Canvas& canvas) { return std::make_unique<CornerScene>(canvas); };
  const auto& names = imaging::built_in_scene_names();
  const auto found = std::ranges::find(names, name);
  REQUIRE(found != names.end());
  return imaging::built_in_scene(found - names.begin());
}

}  // namespace

SensorRig::SensorRig(const std::string& settings) {
  output_.add(imaging::planes_form, {}, [this](const auto& picture) { picture_ = picture; });
  set(settings);
  imager_.reset_loops();
  imager_.restart(now_);
}

Bits SensorRig::bits_of(const std::string& field) const {
  const auto found = std::ranges::find(registers_.fields(), field, &Field::name);
  if (found == registers_.fields().end()) FAIL("no field " << field);
  return found->bits;
}

void SensorRig::set(const std::string& settings) {
  imaging::Lighting lighting = world_.light.lighting();
  std::istringstream words(settings);
  for (std::string word; words >> word;) {
    const std::string name = word.substr(0, word.find('='));
    const std::string value = word.substr(name.size() + 1);
    if (name == "scene") {
      world_.set_scene(rig_scene(value));
    } else if (name == "lux" || name == "kelvin") {
      (name == "lux" ? lighting.lux : lighting.kelvin) = std::stod(value);
    } else if (name == "mains") {
      lighting.mains = std::stoi(value);
    } else if (name == "noise") {
      world_.noise = value == "1";
    } else if (name == "celsius") {
      world_.celsius = std::stod(value);
    } else if (name == "OSCIN") {
      imager_.set_oscillator(std::stoi(value));
    } else {
      registers_.set(bits_of(name), std::stoi(value));
    }
  }
  world_.light.change(now_, lighting);
}

SensorRig& SensorRig::run(int frames) {
  for (int n = 0; n < frames; ++n) imager_.advance(now_ = imager_.frame_end());
  return *this;
}

std::vector<Sample> SensorRig::trace(PinMask pins) {
  std::vector<Sample> samples;
  for (const Time end = imager_.frame_end(); now_ < end;) {
    const Time next = imager_.advance(now_);
    imager_.render(now_, next, pins, samples);
    now_ = next;
  }
  imager_.advance(now_);
  return samples;
}

std::vector<SensorRig::High> SensorRig::highs(int pin) {
  const Clock half_cycles(imager_.raster().clock * 2, now_);
  const std::vector<Sample> samples = trace(mask_of(pin));
  std::vector<High> found;
  for (std::size_t n = 1; n < samples.size(); ++n) {
    if (samples[n].levels == samples[n - 1].levels) continue;
    // A picosecond of grace, because the sensor counts from its own start.
    const double pixel = static_cast<double>(half_cycles.tick_at(samples[n].at + Time(1))) / 4;
    if (samples[n].levels != 0) {
      found.push_back({pixel, std::numeric_limits<double>::infinity()});
    } else if (!found.empty()) {
      found.back().fall = pixel;
    }
  }
  return found;
}

// The datasheet's YCbCr equations, backwards.
imaging::Rgb SensorRig::rgb_at(int x, int y) const {
  const double luma = (picture_.y[y][x] - 16) * 512.0 / 438;
  const int pair = x / 2;
  const double blue = luma + (picture_.cb[y][pair] - 128) * 256.0 / 127;
  const double red = luma + (picture_.cr[y][pair] - 128) * 256.0 / 160;
  return {red, (512 * luma - 153 * red - 58 * blue) / 301, blue};
}

double SensorRig::row_mean(int y) const {
  return 1.0 * std::accumulate(picture_.y[y], picture_.y[y] + picture_.y.width, 0) /
         picture_.y.width;
}

double SensorRig::banding() const {
  double mean = 0, mean_square = 0;
  for (int y = 0; y < picture_.y.height; ++y) {
    const double row = row_mean(y);
    mean += row / picture_.y.height;
    mean_square += row * row / picture_.y.height;
  }
  return std::sqrt(std::max(mean_square - mean * mean, 0.0));
}

}  // namespace camsim::test
