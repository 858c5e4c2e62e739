// Each picture stage against its equations in floating point, on random registers and lines.
#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>
#include <random>

#include "models/mb86s02/detectors.hpp"
#include "models/mb86s02/stages.hpp"
#include "tests/support/catch.hpp"

using namespace camsim;

namespace {

class StageTrial {
 public:
  static constexpr int width = 373;

  explicit StageTrial(int seed) : random_(seed), bright_(seed % 2 == 0) {
    for (int at = 0; at < mb86s02::register_count; ++at)
      r.set_byte(at, static_cast<Byte>(random_()));
  }

  /// Every other trial is dim, so that large gains do not merely saturate.
  mb86s02::ByteLine line() {
    mb86s02::ByteLine made(width);
    for (int x = -2; x < width + 2; ++x) made.data()[x] = random_() % (bright_ ? 256 : 64);
    return made;
  }
  mb86s02::ColourLine colours() {
    mb86s02::ColourLine made(width);
    made.channels = {line(), line(), line()};
    return made;
  }

  /// By default a stage must give the nearest code.
  static void compare(const Byte* seen, const std::function<double(int)>& exact,
                      double margin = 0.5001) {
    double worst = 0;
    for (int x = 0; x < width; ++x)
      worst = std::max(worst, std::abs(seen[x] - std::clamp(exact(x), 0.0, 255.0)));
    REQUIRE(worst <= margin);
  }

  mb86s02::Registers r;
  mb86s02::ColourLine out{width};

 private:
  std::mt19937 random_;
  bool bright_;
};

void for_stage_trials(const std::function<void(StageTrial&)>& check) {
  for (int seed = 0; seed < 200; ++seed) {
    INFO("seed " << seed);
    StageTrial trial(seed);
    check(trial);
  }
}

}  // namespace

TEST_CASE("mb86s02 stages: the median of three pixels of one colour") {
  for_stage_trials([](StageTrial& t) {
    const auto in = t.line();
    mb86s02::median_filter(in, t.out.channels[0]);
    StageTrial::compare(
        t.out[0],
        [&](int x) {
          std::array taps{in.data()[x - 2], in.data()[x], in.data()[x + 2]};
          std::ranges::sort(taps);
          return taps[1];
        },
        0);
  });
}

TEST_CASE("mb86s02 stages: two-segment offset and gain, and white balance") {
  for_stage_trials([](StageTrial& t) {
    const auto in = t.line();
    const mb86s02::WhiteBalance balance{t.r.get_signed("W_GR0"), t.r.get_signed("W_GB0")};
    for (const bool red_row : {true, false}) {
      mb86s02::adjust_levels(t.r, balance, red_row, in, t.out.channels[0]);
      StageTrial::compare(
          t.out[0],
          [&](int x) {
            const int colour = (x % 2 == 0) != red_row ? 0 : red_row ? 2 : 1;  // Green, blue, red.
            const double code = in.data()[x];
            const double black = t.r.byte(0x0A + colour), low = 1 + t.r.byte(0x0D + colour) / 128.0;
            const double knee = t.r.byte(0x10 + colour), high = 1 + t.r.byte(0x13 + colour) / 128.0;
            const double level =
                code <= knee ? (code - black) * low : (knee - black) * low + (code - knee) * high;
            return level * (1 + std::array{0, balance.blue, balance.red}[colour] / 128.0);
          },
          0.6);  // The product of the two gains is rounded to 1/4096.
    }
  });
}

TEST_CASE("mb86s02 stages: a missing colour is the mean of its neighbours") {
  for_stage_trials([](StageTrial& t) {
    const auto rows = t.colours();
    for (const bool red_row : {true, false}) {
      mb86s02::demosaic(red_row, rows.channels[0], rows.channels[1], rows.channels[2], t.out);
      const auto filter = [&](int x, int y) { return (x & 1) + ((y == 1) == red_row ? 0 : 1); };
      for (int c = 0; c < 3; ++c) {
        StageTrial::compare(t.out[c], [&](int x) -> double {
          if (filter(x, 1) == c) return rows[1][x];
          double sum = 0, count = 0;
          for (int n = 0; n < 9; ++n) {
            const int y = n / 3;
            if (filter(x - 1 + n % 3, y) != c) continue;
            sum += rows[y][x - 1 + n % 3];
            ++count;
          }
          return sum / count;
        });
      }
    }
  });
}

TEST_CASE("mb86s02 stages: the colour matrix") {
  for_stage_trials([](StageTrial& t) {
    const auto in = t.colours();
    // Small coefficients, like the defaults, take a faster path.
    const int divisor = 1 << t.r.byte(0) % 4;
    for (int at = 0x16; at <= 0x1E; ++at)
      t.r.set_byte(at, static_cast<Byte>(static_cast<std::int8_t>(t.r.byte(at)) / divisor));
    mb86s02::correct_colour(t.r, in, t.out);
    constexpr std::array order{1, 2, 0};  // Of the registers: green, blue, red.
    for (int row = 0; row < 3; ++row) {
      StageTrial::compare(t.out[order[row]], [&](int x) {
        double sum = in[order[row]][x];
        for (int n = 0; n < 3; ++n)
          sum += static_cast<std::int8_t>(t.r.byte(0x16 + 3 * row + n)) / 64.0 * in[order[n]][x];
        return sum;
      });
    }
  });
}

TEST_CASE("mb86s02 stages: aperture correction") {
  for_stage_trials([](StageTrial& t) {
    const auto above = t.colours(), in = t.colours(), below = t.colours();
    mb86s02::correct_aperture(t.r, above, in, below, t.out);
    const std::array gains{t.r.get("A_KR"), t.r.get("A_KG"), t.r.get("A_KB")};
    for (int c = 0; c < 3; ++c) {
      StageTrial::compare(t.out[c], [&](int x) {
        const double edge =
            (above[1][x] + below[1][x] + in[1][x - 1] + in[1][x + 1]) / 4.0 - in[1][x];
        return in[c][x] - edge * gains[c] / 64;
      });
    }
  });
}

TEST_CASE("mb86s02 stages: three-part gamma") {
  for_stage_trials([](StageTrial& t) {
    const int low = std::min(t.r.get("G_I2"), t.r.get("G_I3"));
    const int high = std::max(t.r.get("G_I2"), t.r.get("G_I3"));
    t.r.set("G_I2", low);
    t.r.set("G_I3", high);
    const auto in = t.out = t.colours();
    mb86s02::apply_gamma(mb86s02::gamma_table(t.r), t.out);
    const double power = t.r.is("G_C2") ? 1 : 0.45, gain2 = 1 + t.r.get("G_G2") / 128.0;
    const double gain1 = t.r.get("G_G1") / 4.0, gain3 = t.r.get("G_G3") / 128.0;
    const int off2 = t.r.get("G_OFF2");
    for (int c = 0; c < 3; ++c) {
      StageTrial::compare(t.out[c], [&](int x) {
        const int code = in[c][x];
        if (code < low) return code * gain1;
        return std::pow(std::min(code, high) / 255.0, power) * 255 * gain2 - off2 +
               std::max(code - high, 0) * gain3;
      });
    }
  });
}

TEST_CASE("mb86s02 stages: YCbCr and YUV") {
  for_stage_trials([](StageTrial& t) {
    const auto in = t.colours();
    mb86s02::encode_colour(t.r, in, t.out);
    const auto mix = [&](int x, int red, int green, int blue) {
      return (red * in[0][x] + green * in[1][x] + blue * in[2][x]) / 512.0;
    };
    const bool yuv = t.r.is("MD2.YUV");
    const double u = (yuv ? t.r.get("Y_GU") : 127) / 256.0,
                 v = (yuv ? t.r.get("Y_GV") : 160) / 256.0;
    StageTrial::compare(
        t.out[0], [&](int x) { return yuv ? mix(x, 153, 301, 58) : 16 + mix(x, 131, 257, 50); });
    StageTrial::compare(t.out[1], [&](int x) { return 128 + mix(x, -153, -301, 454) * u; });
    StageTrial::compare(t.out[2], [&](int x) { return 128 + mix(x, 359, -301, -58) * v; });
  });
}

TEST_CASE("mb86s02 stages: the detectors sum their windows, and no pixel beyond") {
  for_stage_trials([](StageTrial& t) {
    t.r.set("MD1.MIRROR", 0);
    t.r.set("A_VSTT", 0);
    t.r.set("W_VSTT", 0);
    const auto rgb = t.colours(), encoded = t.colours();
    mb86s02::Detectors detectors;
    detectors.begin_frame(t.r);
    detectors.take_colours(0, rgb, encoded);
    const mb86s02::Statistics& seen = detectors.statistics();

    const mb86s02::Window agc = mb86s02::agc_window(t.r), awb = mb86s02::awb_window(t.r);
    REQUIRE(seen.luma ==
            std::accumulate(encoded[0] + agc.left, encoded[0] + agc.left + agc.width, 0));
    std::array<int, 3> all{}, whitish{};
    for (int x = awb.left; x < awb.left + awb.width; ++x) {
      const int y = (153 * rgb[0][x] + 301 * rgb[1][x] + 58 * rgb[2][x] + 256) / 512;
      const std::array terms{rgb[2][x] - y, rgb[0][x] - y, 1};
      const bool white =
          std::abs(terms[0]) <= t.r.get("W_LIMB") && std::abs(terms[1]) <= t.r.get("W_LIMR");
      for (int n = 0; n < 3; ++n) all[n] += terms[n], whitish[n] += white ? terms[n] : 0;
    }
    REQUIRE(std::array{seen.all.blue, seen.all.red, seen.all.pixels} == all);
    REQUIRE(std::array{seen.whitish.blue, seen.whitish.red, seen.whitish.pixels} == whitish);
  });
}
