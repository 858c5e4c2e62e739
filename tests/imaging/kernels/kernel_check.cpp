// Holds each kernel to the plain arithmetic that defines it, on seeded lines of many lengths. It
// needs nothing but the kernels, so that it can be compiled for another processor. With the
// argument `stages` it runs the checks of stage_checks.cpp in place of these.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <numeric>
#include <string_view>

#include "models/imaging/scene/box_filter.hpp"
#include "models/imaging/scene/resampler.hpp"
#include "models/imaging/scene/scene_kernels.hpp"
#include "models/imaging/sensor/charge_kernels.hpp"
#include "models/mb86s02/stage_kernels.hpp"
#include "tests/imaging/kernels/checks.hpp"

namespace {

using namespace camsim;
using namespace camsim::checks;
using namespace camsim::imaging;
using namespace camsim::mb86s02;

void check_exposure(int count) {
  const std::array planes{any_line<std::uint16_t>(count, 0, 0xFFFF),
                          any_line<std::uint16_t>(count, 0, 0xFFFF),
                          any_line<std::uint16_t>(count, 0, 0xFFFF)};
  const SceneRow scene{planes[0].data(), planes[1].data(), planes[2].data()};
  ColumnWeights weights;
  for (auto& column : weights) std::ranges::generate(column, [] { return any(0, 1 << 14); });
  const int bits = any(0, 20), ceiling = 1 << 24, dark = any(0, 3000);
  const Overflow overflow{any(100, 16'000), any(16'000, 200'000)};
  std::vector<int> electrons(count);
  weigh_colours(scene, weights, bits, ceiling, count, electrons.data());
  expect("weigh_colours", count, electrons, [&](int x) {
    std::int64_t sum = (1 << bits) / 2;
    for (int c = 0; c < 3; ++c) sum += std::int64_t{weights[x % 2][c]} * scene[c][x];
    return std::min<std::int64_t>(sum >> bits, ceiling);
  });

  const auto delivered = [&](int x) {
    const int charge = electrons[x] + dark;
    return least(least(charge, overflow.well) + most(charge - overflow.drained, 0) / 8, 0xFFFF);
  };
  std::vector<std::uint16_t> packets(count);
  const int fullest =
      fill_packets(scene, weights, bits, ceiling, dark, overflow, count, packets.data());
  expect("fill_packets", count, packets, delivered);
  mismatches["fill_packets"] += fullest != std::ranges::max(packets) ? 1 : 0;
  packets = planes[0];
  add_to_packets(electrons.data(), dark, overflow, count, packets.data());
  expect("add_to_packets", count, packets,
         [&](int x) { return least(planes[0][x] + delivered(x), 0xFFFF); });
  packets = planes[0];
  merge_packets(scene[1], count, packets.data());
  expect("merge_packets", count, packets,
         [&](int x) { return least(planes[0][x] + planes[1][x], 0xFFFF); });
}

void check_readout(int count) {
  const int brightest = any(0, 40'000), capacity = any(200, 32'000), read_noise = any(0, 1000);
  const std::array lines{any_line<std::uint16_t>(count, 0, brightest),
                         any_line<std::uint16_t>(count, 0, brightest),
                         any_line<std::uint16_t>(count, 0, brightest / 50)};
  const auto first = any_line<Word>(count, -765, 765), second = any_line<Word>(count, -765, 765);
  const NoiseRow noise{first.data(), second.data(), read_noise * read_noise};
  const bool noisy = any(0, 3) > 0;
  std::vector<Word> electrons(count);
  sum_packets({lines[0].data(), lines[1].data(), lines[2].data()}, capacity,
              noisy ? &noise : nullptr, count, electrons.data());
  expect("sum_packets", count, electrons, [&](int x) {
    const int charge = least(lines[0][x] + lines[1][x] + lines[2][x], capacity);
    const auto deviation = static_cast<int>(std::sqrt(charge + noise.read_variance));
    return charge - electron_bias + (noisy ? scale_down(deviation * (first[x] - second[x]), 8) : 0);
  });

  const Digitiser how{any(0, 40'960) >> any(0, 7), 64, {any(0, 255), any(0, 255)}, any(0, 20'000)};
  std::vector<Word> codes(count);
  digitise_line(electrons.data(), how, count, codes.data());
  expect("digitise_line", count, codes, [&](int x) {
    const int code = limit(64 + scale_down((electrons[x] + electron_bias) * how.gain, 14), 0, 1023);
    return scale_down((code - how.black[x % 2]) * how.scale, 10);
  });
}

void check_tables(int count) {
  const auto table = any_line<Word>(any(1, 20'000), INT16_MIN, INT16_MAX);
  const int reach = INT16_MAX >> any(0, 6), gain = any(0, INT16_MAX) >> any(0, 6);
  const auto in = any_line<Word>(count, -reach - 1, reach);
  std::vector<Word> out(count);
  look_up_scaled(in.data(), gain, table, count, out.data());
  expect("look_up_scaled", count, out, [&](int x) {
    return table[limit(scale_down(in[x] * gain, 10), 0, static_cast<int>(table.size()) - 1)];
  });

  const ColourLine rgb = any_colours(count);
  const ChannelMix mix{
      {any(-500, 500), any(-500, 500), any(-500, 500)}, any(1, 255), any(0, 128), any(6, 17)};
  std::vector<Byte> mixed(count);
  mix_channels({rgb[0], rgb[1], rgb[2]}, mix, count, mixed.data());
  expect("mix_channels", count, mixed, [&](int x) {
    const int sum =
        mix.weights[0] * rgb[0][x] + mix.weights[1] * rgb[1][x] + mix.weights[2] * rgb[2][x];
    return to_byte(mix.offset + scale_down(mix.factor * sum, mix.bits));
  });
}

void check_lens(int count) {
  const Boxes boxes(count, any(10, 120) / 10.0, any(0, 100));
  const auto mean = [](std::uint32_t sum, std::uint64_t reciprocal) {
    return static_cast<std::uint32_t>((sum * reciprocal + (1U << 31)) >> 32);
  };
  const int length = any(256, 30'000);
  const auto reciprocal = static_cast<std::uint32_t>((std::uint64_t{1} << 32) / length);
  const auto sums = any_line<std::uint32_t>(count, 0, length * 0xFFFE);
  std::vector<std::uint32_t> running(count + 1 + spare_running_sums);
  accumulate_means(sums.data(), reciprocal, count, running.data());
  expect("accumulate_means", count, running.data() + 1,
         [&](int x) { return running[x] + mean(sums[x], reciprocal); });
  const auto running_at = [&](int place) {
    const std::uint32_t* entry = &running[place / 256];
    return entry[0] * 256 + (entry[1] - entry[0]) * (place % 256);
  };
  std::vector<std::uint16_t> out(count);
  mean_over_boxes(running.data(), boxes, out.data());
  expect("mean_over_boxes", count, out, [&](int x) {
    return mean(running_at(boxes.to[x]) - running_at(boxes.from[x]), boxes.reciprocals[x]);
  });
}

void check_slight_blur(int count) {
  const Boxes boxes(count, 1, any(0, 700) / 100.0);
  if (!boxes.slight) return;
  // Lines whose sums fit 15 bits take a shorter way.
  for (const int brightest : {0xFFFF, 0x4000, 0x3FFF, 0x1999}) {
    const auto in = any_line<std::uint16_t>(count, 0, brightest);
    const auto blurred = [&](int x) {
      std::uint64_t sum = 0;
      for (int place = boxes.from[x], next = 0; place < boxes.to[x]; place = next) {
        next = std::min((place / 256 + 1) * 256, boxes.to[x]);
        sum += static_cast<std::uint64_t>(next - place) * in[place / 256];
      }
      return (sum * boxes.reciprocals[x] + (1U << 31)) >> 32;
    };
    std::vector<std::uint16_t> out(count), part(count);
    blur_slightly(in.data(), boxes, out.data());
    expect("blur_slightly", count, out, blurred);
    const int end = any(fewest_slight_boxes, count), first = any(0, end - fewest_slight_boxes);
    blur_slightly(in.data(), boxes, first, end, part.data());
    expect("blur_slightly", count, part, [&](int x) { return x >= first && x < end ? out[x] : 0; });
  }
}

void check_layers(int count) {
  const auto colour = [&] { return any_line<std::uint16_t>(count + 3, 0, 0xFFFF); };
  const auto clearness = [&] { return any_line<std::uint16_t>(count + 1, 0, 1 << 15); };
  const auto back = colour(), middle = colour(), front = colour();
  const auto past_middle = clearness(), past_front = clearness();
  const auto row = [](const auto& line) { return SceneRow{&line[1], &line[2], &line[3]}; };
  const std::uint32_t eighths = any(0, 7);
  Plane<std::uint16_t> out(count, 3);
  lay_over(row(back), {row(middle), &past_middle[1]}, static_cast<int>(eighths),
           {row(front), &past_front[1]}, count, {out[0], out[1], out[2]});
  const auto shifted = [&](const auto& line, int at) {
    return (line[at] * (8 - eighths) + line[at - 1] * eighths) / 8;
  };
  expect("lay_over", 3 * count, out.values, [&](int n) {
    const int x = 1 + n % count, at = x + n / count;
    const std::uint32_t two = (shifted(middle, at) + back[at] * shifted(past_middle, x) / 32768);
    return (front[at] + two % 65536 * past_front[x] / 32768) % 65536;
  });
}

void check_video_codes(int count) {
  const int shift = any(0, 1), spread = any(0, 1) == 0 ? 1 : 127;
  const auto y = any_line<Byte>(count, 0, 255);
  const auto chroma = [&] {
    return any_line<Byte>(-(-count >> shift), 127 - spread, 128 + spread);
  };
  const auto cb = chroma(), cr = chroma();
  const YcbcrCodes codes{y.data(), cb.data(), cr.data(), shift == 1};
  const auto weight = [](int most) {
    return std::int64_t{any(0, most << 14)} << 20 | any(0, 999'999);
  };
  GreenMix mix{weight(299), -weight(100), -weight(208), weight(0)};
  mix.offset -= 16 * mix.y + 128 * (mix.cb + mix.cr);
  Plane<Word> out(count, 3);
  index_colours(codes, mix, count, {out[0], out[1], out[2]});
  expect("index_colours", 3 * count, out.values, [&](int n) {
    const int x = n % count, blue = cb[x >> shift], red = cr[x >> shift];
    const auto green = (mix.y * y[x] + mix.cb * blue + mix.cr * red + mix.offset) >> GreenMix::bits;
    const int indices[] = {256 * red + y[x], limit(static_cast<int>(green), 0, 0xFFFF),
                           256 * blue + y[x]};
    return indices[n / count] - 32768;
  });

  static const auto table = any_line<Word>(1 << 16, INT16_MIN, INT16_MAX);
  std::vector<Word> looked_up(count);
  look_up_around(out[0], table.data(), count, looked_up.data());
  expect("look_up_around", count, looked_up, [&](int x) { return table[out[0][x] + 32768]; });
  copy_greys(codes, out[1], count, looked_up.data());
  expect("copy_greys", count, looked_up, [&](int x) {
    return cb[x >> shift] == 128 && cr[x >> shift] == 128 ? out[1][x] : table[out[0][x] + 32768];
  });
}

void check_resampling(int count) {
  const int source = any(0, 3) == 0 ? count : any(1, 2000);
  const std::vector<Taps> columns = resampling_taps(source, source * any(5, 10) / 10.0, count);
  const auto in = any_line<Word>(source + resampler_margin, INT16_MIN, INT16_MAX);
  Plane<std::uint16_t> out(count, 3);
  RowResampler(columns).resample({in.data(), in.data(), in.data()}, {out[0], out[1], out[2]});
  expect("resample", 3 * count, out.values, [&](int at) {
    int sum = 0, x = columns[at % count].first;
    for (const int weight : columns[at % count].weights) sum += weight * (in[x++] + 32768);
    return scale_down(sum, 16);
  });

  const std::vector<int> weights = resampling_taps(100, 100, any(10, 200))[5].weights;
  std::vector<std::vector<Word>> lines(weights.size());
  std::vector<const Word*> rows;
  rows.reserve(lines.size());
  for (std::vector<Word>& line : lines)
    rows.push_back((line = any_line<Word>(count + resampler_margin, INT16_MIN, INT16_MAX)).data());
  std::vector<Word> blended(count + resampler_margin);
  blend_rows(rows, weights, count, blended.data());
  expect("blend_rows", count, blended, [&](int x) {
    int sum = 0;
    for (std::size_t n = 0; n < rows.size(); ++n) sum += weights[n] * rows[n][x];
    return sum >> 12;
  });
}

void check_sensor_levels(int count) {
  const auto electrons = any_line<int>(count, -2000, 60'000);
  const Converter adc{any(0, 2000), any(100, 30'000), any(0, 255)};
  ColourLine out(count);
  kernels::convert(electrons.data(), adc, count, out[0]);
  expect("convert", count, out[0], [&](int x) {
    return to_byte(adc.pedestal + scale_down((electrons[x] - adc.black) * adc.gain, 16));
  });

  const ColourLine in = any_colours(count, 255 >> any(0, 2));
  const auto curve = [] {
    return LevelCurve{any(0, 255), any(0, 255), any(0, 36'672), any(0, 36'672)};
  };
  const std::array curves{curve(), curve()};
  kernels::adjust_levels(in[0], curves[0], curves[1], count, out[0]);
  expect("adjust_levels", count, out[0], [&](int x) {
    const auto [black, knee, low, high] = curves[x % 2];
    return to_byte(
        scale_down((least(in[0][x], knee) - black) * low + most(in[0][x] - knee, 0) * high, 12));
  });

  GammaTable table;
  std::ranges::generate(table, [] { return any(0, 255); });
  kernels::look_up(table, count, out = in);
  for (int c = 0; c < 3; ++c)
    expect("look_up", count, out[c], [&](int x) { return table[in[c][x]]; });
}

void check_sensor_colours(int count) {
  const ColourLine in = any_colours(count), around = any_colours(count);
  const auto dot = [&](const Weights& w, int x) {
    return w[0] * in[0][x] + w[1] * in[1][x] + w[2] * in[2][x];
  };
  ColourLine out(count);
  std::array<Weights, 3> matrix;
  for (Weights& row : matrix) row = {any(-40, 100), any(-60, 20), any(-40, 20)};
  const bool mixed = kernels::mix(in, matrix, count, out);
  for (int c = 0; c < 3 && mixed; ++c)
    expect("mix", count, out[c], [&](int x) { return to_byte(scale_down(dot(matrix[c], x), 6)); });

  const Weights gains{any(0, 255), any(0, 255), any(0, 255)};
  kernels::sharpen(around[0], in, around[1], gains, count, out);
  for (int c = 0; c < 3; ++c) {
    expect("sharpen", count, out[c], [&](int x) {
      const int edge = 4 * in[1][x] - in[1][x - 1] - in[1][x + 1] - around[0][x] - around[1][x];
      return to_byte(in[c][x] + scale_down(edge * gains[c], 8));
    });
  }

  const Encoding how = any(0, 1) == 0 ? Encoding{full_luma, 0, any(0, 255), any(0, 255)}
                                      : Encoding{{131, 257, 50}, 16, 127, 160};
  kernels::encode(in, how, count, out);
  expect("encode", count, out[0],
         [&](int x) { return to_byte(how.luma_offset + scale_down(dot(how.luma, x), 9)); });
  expect("encode", count, out[1], [&](int x) {
    return to_byte(128 + scale_down(how.u_gain * dot({-153, -301, 454}, x), 17));
  });
  expect("encode", count, out[2], [&](int x) {
    return to_byte(128 + scale_down(how.v_gain * dot({359, -301, -58}, x), 17));
  });

  const int first = any(0, count), width = any(0, count - first);
  const WhiteLimits limits{any(0, 255), any(0, 255)};
  std::array<int, 7> wanted{std::accumulate(in[0] + first, in[0] + first + width, 0)};
  for (int x = first; x < first + width; ++x) {
    const int y = scale_down(dot(full_luma, x), 9), blue = in[2][x] - y, red = in[0][x] - y;
    const int white = magnitude(blue) <= limits.blue && magnitude(red) <= limits.red ? 1 : 0;
    const std::array terms{0, white * blue, white * red, white, blue, red, 1};
    std::ranges::transform(wanted, terms, wanted.begin(), std::plus());
  }
  int total = 0;
  ChromaSums sums;
  kernels::sum(in[0] + first, width, total);
  kernels::sum_chroma(in, first, width, limits, sums);
  const auto& [whitish, all] = sums;
  const std::array<std::int64_t, 7> got{total,    whitish.blue, whitish.red, whitish.pixels,
                                        all.blue, all.red,      all.pixels};
  expect("sums", 7, got, [&](int n) { return wanted[n]; });
}

}  // namespace

int main(int argc, char** argv) {
  const bool stages = argc > 1 && std::string_view(argv[1]) == "stages";
  for (int round = 0; round < 300; ++round) {
    const int count = round < 70 ? round + 1 : any(70, 900);
    if (stages) {
      check_stages(count);
      continue;
    }
    for (const auto check : {check_exposure, check_readout, check_tables, check_lens,
                             check_slight_blur, check_layers, check_video_codes, check_resampling})
      check(count);
    check_sensor_levels(count + 63);
    check_sensor_colours(count + 63);
  }
  for (const auto& [kernel, count] : mismatches) std::printf("%s %ld\n", kernel.c_str(), count);
}
