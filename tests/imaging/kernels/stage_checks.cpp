// The kernels of the processing and output stages, and the small ones that serve several stages.
#include <cmath>
#include <numeric>

#include "models/imaging/charge/packet_kernels.hpp"
#include "models/imaging/output/output_kernels.hpp"
#include "models/imaging/processing/processing_kernels.hpp"
#include "models/imaging/scene/box_filter.hpp"
#include "models/imaging/sensor/charge_kernels.hpp"
#include "models/mb86s02/stage_kernels.hpp"
#include "tests/imaging/kernels/checks.hpp"

namespace camsim::checks {
namespace {

using namespace imaging;
namespace sensor = mb86s02::kernels;

/// With two pixels past each end.
SignalLine any_signal(int count, int low, int high) {
  SignalLine line(count);
  std::ranges::copy(any_line<Word>(count + 4, low, high), line.data() - 2);
  return line;
}

int within(int value, int reach) { return std::clamp(value, -reach, reach); }

/// `expect`, for an output that began as zeros and has room for a vector after it.
template <typename Value, typename Definition>
void expect_only(const char* kernel, int count, const Value* got, Definition definition) {
  expect(kernel, count + Line<Value>::margin, got,
         [&](int x) { return x < count ? static_cast<int>(definition(x)) : 0; });
}

template <typename Term>
void expect_sum(const char* kernel, int count, int got, Term term) {
  for (int x = 0; x < count; ++x) got -= term(x);
  mismatches[kernel] += got != 0 ? 1 : 0;
}

void check_lines(int count) {
  const auto a = any_line<Byte>(count, 0, 255), b = any_line<Byte>(count, 0, 255);
  Line<Byte> zipped(2 * count), means(count);
  zip_bytes(a.data(), b.data(), count, zipped.data());
  expect_only("zip_bytes", 2 * count, zipped.data(),
              [&](int x) { return (x % 2 == 0 ? a : b)[x / 2]; });
  average_bytes(a.data(), b.data(), count, means.data());
  expect_only("average_bytes", count, means.data(), [&](int x) { return (a[x] + b[x] + 1) / 2; });

  const auto table = any_line<Word>(any(1, 1 << 15), INT16_MIN, INT16_MAX);
  const auto electrons = any_line<int>(count, -5000, 200'000);
  const int offset = any(0, 3000), bits = any(1, 4), last = static_cast<int>(table.size()) - 1;
  SignalLine entries(count);
  look_up_shifted(electrons.data(), offset, bits, table, count, entries.data());
  expect_only("look_up_shifted", count, entries.data(), [&](int x) {
    return table[limit(scale_down(electrons[x] + offset, bits), 0, last)];
  });

  const auto levels = any_line<Word>(count, INT16_MIN, INT16_MAX);
  const auto packets = any_line<std::uint16_t>(count, 0, 0xFFFF);
  Line<int> sums(count);
  add_to_sums(levels.data(), count, sums.data());
  add_to_sums(packets.data(), count, sums.data());
  add_to_sums(electrons.data(), count, sums.data());
  expect_only("add_to_sums", count, sums.data(),
              [&](int x) { return levels[x] + packets[x] + electrons[x]; });
  std::vector<std::uint32_t> band(count);
  add_weighted(packets.data(), 300, count, band.data());
  add_weighted(packets.data(), -44U, count, band.data());
  expect("add_weighted", count, band, [&](int x) { return 256U * packets[x]; });
}

void check_charge(int count) {
  const auto biased = any_line<Word>(count, INT16_MIN, INT16_MAX);
  Line<int> line(count);
  remove_bias(biased.data(), count, line.data());
  expect_only("remove_bias", count, line.data(), [&](int x) { return biased[x] + 16'384; });

  const auto first = any_line<Word>(count, -765, 765), second = any_line<Word>(count, -765, 765);
  const NoiseRow noise{first.data(), second.data(), any(0, 1'000'000)};
  const int dark = any(0, 3000), well = any(1000, 100'000), noisy = any(0, 1);
  const auto with_noise = [&](int charge, int x) {
    const auto deviation = static_cast<int>(std::sqrt(most(charge, 0) + noise.read_variance));
    return charge + scale_down(deviation * (first[x] - second[x]), 8);
  };
  Line<int> copy = line;
  add_row_noise(noise, count, copy.data());
  expect_only("add_row_noise", count, copy.data(),
              [&](int x) { return with_noise(line.data()[x], x); });
  collect_charge(dark, well, noisy == 1 ? &noise : nullptr, count, line.data());
  expect_only("collect_charge", count, line.data(), [&](int x) {
    const int charge = least(biased[x] + 16'384 + dark, well);
    return noisy == 1 ? with_noise(charge, x) : charge;
  });

  const auto before = any_line<std::uint16_t>(count, 0, any(1, 0xFFFF));
  mismatches["fullest_packet"] += fullest_packet(before) != std::ranges::max(before) ? 1 : 0;
  const auto arriving = any_line<int>(count, 0, 50'000);
  const int capacity = any(200, 32'000);
  for (const bool half : {true, false}) {
    auto packets = before;
    auto carried = arriving;
    (half ? spill_half : spill_all)(capacity, count, packets.data(), carried.data());
    expect("spill", count, packets, [&](int x) {
      const int excess = before[x] - capacity;
      return excess > 0 && half ? before[x] - excess / 2 : least(before[x] + arriving[x], capacity);
    });
    expect("spill", count, carried, [&](int x) { return before[x] + arriving[x] - packets[x]; });
  }
}

void check_packets(int count) {
  constexpr int top = 1 << 29;
  const auto before = any_line<int>(count, -100, top >> any(0, 20));
  const auto more = any_line<int>(count, 0, top >> any(0, 20));
  const auto expect_sum = [](const char* kernel, std::int64_t got, const std::vector<int>& values) {
    mismatches[kernel] += got != std::accumulate(values.begin(), values.end(), std::int64_t{0});
  };
  const int limit = any(10, top >> any(0, 20));
  auto packets = before;
  const RowSums sums = add_row(more.data(), limit, count, packets.data());
  expect("add_row", count, packets, [&](int x) { return least(before[x] + more[x], limit); });
  expect_sum("add_row", sums.added, more);
  mismatches["add_row"] += sums.fullest != most(std::ranges::max(packets), 0);

  const auto added = packets;
  std::vector<std::uint16_t> narrow(count);
  narrow_row(more.data(), count, narrow.data());
  expect("narrow_row", count, narrow, [&](int x) { return least(more[x], 0xFFFF); });
  widen_row(narrow.data(), count, packets.data());
  expect("widen_row", count, packets, [&](int x) { return narrow[x]; });
  gather_row(more.data(), limit, count, (packets = before).data());
  expect("gather_row", count, packets, [&](int x) { return added[x]; });
  auto poured = more;
  mismatches["pour_row"] +=
      pour_row(poured.data(), limit, count, (packets = before).data()) != sums.fullest;
  expect("pour_row", count, packets, [&](int x) { return added[x]; });
  expect("pour_row", count, poured, [](int) { return 0; });
  subtract_row(more.data(), count, (packets = before).data());
  expect("subtract_row", count, packets, [&](int x) { return before[x] - more[x]; });
  expect_sum("add_row", add_row(before.data(), limit, count, poured.data()).added, before);
  expect_sum("sum_row", sum_row(before.data(), count), before);

  auto halves = packets = before;
  const Halving halving = halve_row(count, packets.data(), halves.data());
  expect("halve_row", count, halves, [&](int x) { return before[x] / 2; });
  expect("halve_row", count, packets, [&](int x) { return before[x] - halves[x]; });
  expect_sum("halve_row", halving.rest + sum_row(halves.data(), count), packets);
  mismatches["halve_row"] += halving.fullest_half != most(std::ranges::max(halves), 0);

  constexpr std::int64_t beyond_32_bits = std::int64_t{1} << 33;
  std::vector<std::int64_t> totals(count, beyond_32_bits);
  add_to_totals(before.data(), count, totals.data());
  expect("add_to_totals", count, totals, [&](int x) { return beyond_32_bits + before[x]; });
  const auto remainders = any_line<int>(count, 0, 9);
  const int extras = deal_row(before.data(), remainders.data(), 4, count, packets.data());
  expect("deal_row", count, packets, [&](int x) { return before[x] + (remainders[x] > 4); });
  expect_sum("deal_row", extras + sum_row(before.data(), count), packets);

  for (const int shift : {0, 1}) {
    auto carried = more;
    packets = before;
    const std::int64_t total = spill_row(limit, shift, count, packets.data(), carried.data());
    expect_sum("spill_row", total, packets != before ? packets : std::vector{-1});
    expect("spill_row", count, packets, [&](int x) {
      return before[x] > limit && shift == 1 ? before[x] - (before[x] - limit) / 2
                                             : least(before[x] + more[x], limit);
    });
    expect("spill_row", count, carried, [&](int x) { return before[x] + more[x] - packets[x]; });
  }

  const int sixteenths = any(0, 16);
  auto late = more, arriving = before;
  const bool any_late =
      hold_back(more.data(), sixteenths / 16.0, count, late.data(), arriving.data());
  expect("hold_back", count, late,
         [&](int x) { return (std::int64_t{more[x]} * sixteenths + 8) / 16; });
  expect("hold_back", count, arriving, [&](int x) { return before[x] + more[x] - late[x]; });
  mismatches["hold_back"] += any_late != (std::ranges::max(late) > 0);
}

void check_luma(int count) {
  const int top = (signal_levels - 1) >> any(0, 5);
  const std::array rows{any_signal(count, -top / 8, top), any_signal(count, -top / 8, top),
                        any_signal(count, -top / 8, top)};
  const Word *up = rows[0].data(), *y = rows[1].data(), *down = rows[2].data();
  SignalLine out(count);
  add_lines(y, y + 1, count, out.data());
  expect_only("add_lines", count, out.data(), [&](int x) { return y[x] + y[x + 1]; });

  const int fine = any(0, 16);
  const Aperture a{fine,        any(0, 16 - fine), any(0, 16), any(0, 60),
                   any(0, 127), any(0, 120),       any(0, 3)};
  sharpen_luma(rows[0], rows[1], rows[2], a, out);
  expect_only("sharpen_luma", count, out.data(), [&](int x) {
    const auto bend = [&](int before, int after) {
      return within(2 * y[x] - before - after, 2047);
    };
    const int across =
        (bend(y[x - 1], y[x + 1]) * a.fine + bend(y[x - 2], y[x + 2]) * a.coarse) >> 3;
    const int upright = (bend(up[x], down[x]) * a.vertical) >> 5;
    const int detail = across + upright - within(upright, a.vertical_slice);
    const int faint = within(detail, a.slice);
    return limit(
        y[x] + ((within(detail - faint, 4095) * a.gain) >> 5) + ((faint * a.enhancement) >> 1), 0,
        4095);
  });

  const FalseColour f{any(0, 40'000) >> any(0, 5),
                      any(0, 4),
                      any(0, 2000),
                      any(0, 4),
                      any(0, 1) == 1,
                      any(0, 1) == 1,
                      any(0, 1) == 1};
  find_false_colour(rows[0], rows[1], rows[2], f, out);
  expect_only("find_false_colour", count, out.data(), [&](int x) {
    const int step = magnitude(2 * y[x] - up[x] - down[x]);
    const int around = magnitude(up[x + 1] + down[x + 1] - up[x - 1] - down[x - 1]);
    if ((f.upright_edges && step > 341) || (f.neighbour_edges && around > 682) ||
        (f.line_edges && magnitude(y[x + 1] - y[x - 1]) > 341))
      return 0;
    return most(4 - (y[x] > f.highlight_threshold ? f.highlight_quarters : 0) -
                    (step > f.step_threshold ? f.step_quarters : 0),
                0);
  });
  const SignalLine colour = any_signal(count, -9000, 9000);
  SignalLine kept(count);
  std::copy_n(colour.data(), count, kept.data());
  keep_quarters(out.data(), count, kept.data());
  expect_only("keep_quarters", count, kept.data(),
              [&](int x) { return scale_down(within(colour.data()[x], 8000) * out.data()[x], 2); });
}

void check_pairs(int count) {
  const SignalLine in = any_signal(2 * count, -2048, 4095);
  const std::array clip{any(0, 4095), any(0, 4095)};
  std::array halves{SignalLine(count), SignalLine(count)};
  split_pairs(in, clip, halves[0], halves[1]);
  for (const int n : {0, 1}) {
    expect_only("split_pairs", count, halves[n].data(),
                [&](int x) { return least(in.data()[2 * x + n], clip[n]); });
  }

  halves = {any_signal(count, -4096, 4095), any_signal(count, -4096, 4095)};
  const Word *s1 = halves[0].data(), *s2 = halves[1].data();
  const auto low_pass = [&](int x, int a, int b) {
    return scale_down(
        a * (3 * s1[x + 1] + 4 * s1[x] + s1[x - 1]) + b * (3 * s2[x - 1] + 4 * s2[x] + s2[x + 1]),
        3);
  };
  const int sign = 2 * any(0, 1) - 1;
  ChromaLine out(2 * count);
  filter_pairs(halves[0], halves[1], sign, out);
  expect_only("filter_pairs", count, out.sum.data(), [&](int x) { return low_pass(x, 1, 1); });
  expect_only("filter_pairs", count, out.difference.data(),
              [&](int x) { return low_pass(x, -sign, sign); });
}

void check_primaries(int count) {
  std::vector rows(3, ChromaLine(2 * count));
  for (ChromaLine& row : rows)
    row.sum = any_signal(count, -500, 4095), row.difference = any_signal(count, -2047, 2047);
  const ChromaSettings s{.red_y = any(0, 255),
                         .red_c = any(-128, 127),
                         .blue_y = any(0, 255),
                         .blue_c = any(-128, 127)};
  const bool cr_line = any(0, 1) == 1;
  PrimaryLine out(2 * count);
  separate_primaries(cr_line, rows[0], rows[1], rows[2], s, out);
  const Word *y = out.y.data(), *r = out.red.data(), *g = out.green.data(), *b = out.blue.data();
  const auto luma = [&](int x) {
    return (rows[0].sum.data()[x] + 2 * rows[1].sum.data()[x] + rows[2].sum.data()[x]) >> 1;
  };
  const auto difference = [&](bool own, int x) {
    return rows[own ? 1 : 0].difference.data()[x] + rows[own ? 1 : 2].difference.data()[x];
  };
  const auto primary = [&](bool own, int of_luma, int of_other, int x) {
    return difference(own, x) + scale_down(luma(x) * of_luma + difference(!own, x) * of_other, 8);
  };
  const char* kernel = "separate_primaries";
  expect_only(kernel, count, y, [&](int x) { return luma(x) >> 1; });
  expect_only(kernel, count, r, [&](int x) { return primary(cr_line, s.red_y, s.red_c, x); });
  expect_only(kernel, count, g,
              [&](int x) { return (luma(x) - difference(true, x) - difference(false, x)) >> 1; });
  expect_only(kernel, count, b, [&](int x) { return primary(!cr_line, s.blue_y, s.blue_c, x); });

  const int darkest = any(0, 1000), brightest = any(1000, 4096);
  const PrimarySums sums = sum_primaries(out, darkest, brightest);
  const auto chosen = [&](int x) { return y[x] >= darkest && y[x] <= brightest ? 1 : 0; };
  expect_sum("sum_primaries", count, sums.pixels, chosen);
  for (int c = 0; c < 3; ++c)
    expect_sum("sum_primaries", count, sums.primaries[c], [&](int x) {
      return chosen(x) * std::array{r, g, b}[c][x];
    });

  std::array<DifferenceMatrix, 4> matrices;
  const auto weight = [] { return word(any(-31'744, 31'744) >> any(0, 5)); };
  for (DifferenceMatrix& matrix : matrices) matrix = {{weight(), weight()}, {weight(), weight()}};
  if (any(0, 1) == 0) matrices.fill(DifferenceMatrix(matrices[3]));
  SignalLine blue(count), red(count);
  mix_differences(out, matrices, count, blue.data(), red.data());
  const auto mixed = [&](auto row, int x) {
    const int reddish = r[x] - g[x], bluish = b[x] - g[x];
    const auto weights = matrices[reddish >= 0 ? (bluish >= 0 ? 0 : 1) : (bluish < 0 ? 2 : 3)].*row;
    return word(scale_down(reddish * weights[0] + bluish * weights[1], 10));
  };
  expect_only("mix_differences", count, blue.data(),
              [&](int x) { return mixed(&DifferenceMatrix::blue, x); });
  expect_only("mix_differences", count, red.data(),
              [&](int x) { return mixed(&DifferenceMatrix::red, x); });
}

void check_measures(int count) {
  const SignalLine line = any_signal(count, -500, 4095);
  const Word* y = line.data();
  expect_sum("sum_words", count, sum_words(y, count), [&](int x) { return y[x]; });
  const int pairs = least(count, 512), threshold = any(0, 3000);
  expect_sum("sum_squared_steps", pairs, sum_squared_steps(y, y + 2, pairs),
             [&](int x) { return within(y[x + 2] - y[x], 2047) * within(y[x + 2] - y[x], 2047); });
  expect_sum("count_peaks", count, count_peaks(line, threshold), [&](int x) {
    return y[x] > y[x - 2] + threshold && y[x] > y[x + 2] + threshold ? 1 : 0;
  });
  const auto electrons = any_line<int>(count, -500, 40'000);
  const int black = any(0, 500), ceiling = any(0, 40'000);
  expect_sum("sum_above_black", count, sum_above_black(electrons.data(), black, ceiling, count),
             [&](int x) { return least(electrons[x], black + ceiling) - black; });
}

void check_codes(int count) {
  const int reach = 30'000 >> any(0, 5), zero = any(0, 77), gain = any(0, INT16_MAX),
            offset = any(16, 128);
  const auto y = any_line<Word>(2 * count, -reach, reach);
  const auto blue = any_line<Word>(count, -reach, reach),
             red = any_line<Word>(count, -reach, reach);
  Line<Byte> codes(count), stream(4 * count);
  quantise_levels(y.data(), zero, gain, offset, count, codes.data());
  expect_only("quantise_levels", count, codes.data(),
              [&](int x) { return limit(offset + scale_down((y[x] - zero) * gain, 16), 1, 254); });

  const Bt656Scale scale{zero, any(0, 8000), any(0, 12'000), any(0, 12'000)};
  pack_bt656(y.data(), blue.data(), red.data(), scale, count, stream.data());
  expect_only("pack_bt656", 4 * count, stream.data(), [&](int n) {
    const int product = n % 2 == 1   ? (y[n / 2] - zero) * scale.luma
                        : n % 4 == 0 ? blue[n / 4] * scale.blue
                                     : red[n / 4] * scale.red;
    return limit((n % 2 == 1 ? 16 : 128) + scale_down(product, 14), 1, 254);
  });
}

void check_composite(int count) {
  const auto levels = any_line<Word>(count, -2000, 2000);
  const int gain = any(0, 23'406), copies = any(1, 2);
  SignalLine samples(copies * count);
  stretch_luma(levels.data(), gain, copies, count, samples.data());
  const auto luma = [&](int n) {
    return limit(levels[n / copies] * gain / 1024, INT16_MIN, INT16_MAX);
  };
  expect_only("stretch_luma", copies * count, samples.data(), luma);
  Line<int> chroma(2 * copies * count);
  stretch_chroma(levels.data(), gain, 2 * copies, count, chroma.data());
  expect_only("stretch_chroma", chroma.width(), chroma.data(),
              [&](int n) { return levels[n / (2 * copies)] * gain / 1024; });

  const auto sine = any_line<int>(count, -8192, 8192), cosine = any_line<int>(count, -8192, 8192);
  const std::array phase{any(-8192, 8192), any(-8192, 8192)};
  const int sign = 2 * any(0, 1) - 1;
  Line<int> for_u(count), for_v(count);
  advance_carrier(sine.data(), cosine.data(), phase, sign, count, for_u.data(), for_v.data());
  expect_only("advance_carrier", count, for_u.data(),
              [&](int n) { return scale_down(sine[n] * phase[1] + cosine[n] * phase[0], 13); });
  expect_only("advance_carrier", count, for_v.data(), [&](int n) {
    return sign * scale_down(cosine[n] * phase[1] - sine[n] * phase[0], 13);
  });

  const int *u = chroma.data(), *v = u + count;
  add_modulated(u, v, sine.data(), cosine.data(), count, samples.data());
  expect("add_modulated", count, samples.data(), [&](int n) {
    return limit(luma(n) + scale_down(u[n] * sine[n] + v[n] * cosine[n], 13), INT16_MIN, INT16_MAX);
  });
}

void check_bayer(int count) {
  const auto row = any_line<Byte>(count + 4, 0, 255);
  mb86s02::ColourLine out(count);
  sensor::median_filter(&row[2], count, out[0]);
  expect_only("median_filter", count, out[0], [&](int x) {
    std::array three{row[x], row[x + 2], row[x + 4]};
    return std::ranges::sort(three), three[1];
  });

  const mb86s02::ColourLine rows = any_colours(count);
  const bool red_row = any(0, 1) == 1;
  sensor::demosaic(red_row, rows[0], rows[1], rows[2], count, out);
  const auto colour_at = [&](int x, int y) { return ((x & 1) + ((y == 1) == red_row ? 0 : 1)); };
  for (int c = 0; c < 3; ++c) {
    // A pixel's own value, or else the mean of its neighbours of that colour.
    expect_only("demosaic", count, out[c], [&](int x) -> int {
      if (colour_at(x, 1) == c) return rows[1][x];
      int sum = 0, found = 0;
      for (int n = 0; n < 9; ++n) {
        if (colour_at(x - 1 + n % 3, n / 3) == c) sum += rows[n / 3][x - 1 + n % 3], ++found;
      }
      return (sum + found / 2) / most(found, 1);
    });
  }
}

void check_shrinking(int count) {
  const auto a = any_line<Byte>(4 * count, 0, 255), b = any_line<Byte>(4 * count, 0, 255);
  const sensor::CodeLimits limits{to_byte(any(0, 140)), to_byte(any(120, 255))};
  const auto mean_of = [&](int across, int down) {
    return [&, across, down](int x) {
      int sum = std::accumulate(a.data() + across * x, a.data() + across * (x + 1), 0);
      if (down == 2) sum = std::accumulate(b.data() + across * x, b.data() + across * (x + 1), sum);
      return limit((sum + across * down / 2) / (across * down), limits.lowest, limits.highest);
    };
  };
  Line<Byte> out(count);
  sensor::limit_codes(a.data(), limits, count, out.data());
  expect_only("limit_codes", count, out.data(), mean_of(1, 1));
  sensor::average_2x1(a.data(), limits, count, out.data());
  expect_only("average_2x1", count, out.data(), mean_of(2, 1));
  sensor::average_2x2(a.data(), b.data(), limits, count, out.data());
  expect_only("average_2x2", count, out.data(), mean_of(2, 2));
  sensor::average_4x2(a.data(), b.data(), limits, count, out.data());
  expect_only("average_4x2", count, out.data(), mean_of(4, 2));
}

}  // namespace

void check_stages(int count) {
  for (const auto check :
       {check_lines, check_charge, check_packets, check_luma, check_pairs, check_primaries,
        check_measures, check_codes, check_composite, check_bayer, check_shrinking})
    check(count);
}

}  // namespace camsim::checks
