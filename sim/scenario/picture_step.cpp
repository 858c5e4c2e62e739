// picture: the next whole frame against a golden, or a statistic of part of it against bounds.
#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "sim/base/numbers.hpp"
#include "sim/base/stop.hpp"
#include "sim/base/text.hpp"
#include "sim/media/images.hpp"
#include "sim/media/video_encoder.hpp"
#include "sim/scenario/bounds.hpp"
#include "sim/scenario/step.hpp"
#include "sim/taps/video_tap.hpp"

namespace camsim::scenario {

using imaging::Picture;

namespace {

Picture next_picture(Context& context) {
  Picture taken;
  if (take_frames(context.simulation, imaging::planes_form,
                  [&](const Picture& picture) { return taken = picture, false; }))
    return taken;
  throw_if_stopped();
  throw Failure{"the board gives no picture"};
}

/// What is wrong with the picture, if anything.
std::optional<Failure> compare_pictures(const Picture& picture, const Path& golden,
                                        double least_psnr) {
  const imaging::Image expected = media::load_image(golden);
  const media::Pixels seen = media::to_pixels(picture);
  const std::string what = "the picture differs from " + golden.string();
  if (expected.width != seen.width || expected.height != seen.height) {
    return Failure::mismatch(what, fmt::format("{}x{}", expected.width, expected.height),
                             fmt::format("{}x{}", seen.width, seen.height));
  }
  double squares = 0;
  for (std::size_t n = 0; n < expected.samples.size(); ++n) {
    const double error = expected.samples[n] / 257.0 - seen.samples[seen.channels == 1 ? n / 3 : n];
    squares += error * error;
  }
  const double psnr =
      10 * std::log10(255.0 * 255.0 * static_cast<double>(expected.samples.size()) / squares);
  if (psnr >= least_psnr) return std::nullopt;
  return Failure::mismatch(
      what, std::isinf(least_psnr) ? "the same pixels" : fmt::format("a PSNR of {} dB", least_psnr),
      fmt::format("{:.1f} dB", psnr));
}

Step parse_golden_picture(const Node& node, Context& context) {
  node.allow_only({"golden", "psnr"});
  const Path golden = context.scenario.golden_path(node.at("golden"));
  if (extension_of(golden) != "png") node.at("golden").fail("a golden picture is a .png file");
  const Node* psnr = node.find("psnr");
  const double least_psnr =
      psnr != nullptr
          ? psnr->read([](std::string_view text) { return parse_number(text, 0, 1000); })
          : std::numeric_limits<double>::infinity();
  return [=, &context] {
    const Picture picture = next_picture(context);
    if (context.options.update) return context.update_golden(golden, media::to_png(picture));
    Context::require_golden(golden);
    auto failure = compare_pictures(picture, golden, least_psnr);
    if (!failure) return;
    if (!context.options.out.empty()) {
      write_file(context.evidence_path(golden, ".png"), media::to_png(picture));
      failure->text += "\n  see " + context.evidence_path(golden, ".png").string();
    }
    failure->plain = "the picture differs from the expected one";
    throw Failure(*failure);
  };
}

const std::vector<std::string> channel_names{"y", "cb", "cr", "chroma"};
const std::vector<std::string> statistic_names{"mean", "min", "max", "deviation", "detail"};

double channel_at(const Picture& picture, std::size_t channel, int x, int y) {
  if (channel == 0) return picture.y[y][x];
  if (picture.cb.values.empty()) return 0;
  const int blue = picture.cb[y][x / 2] - 128;
  const int red = picture.cr[y][x / 2] - 128;
  return channel == 1 ? blue : channel == 2 ? red : std::hypot(blue, red);
}

double statistic_of(const Picture& picture, const std::array<double, 4>& region,
                    std::size_t channel, std::size_t statistic) {
  const auto edge = [](double fraction, int size) {
    return std::min(static_cast<int>(fraction * size), size);
  };
  double sum = 0, squares = 0, steepest = 0, count = 0, lowest = 255, highest = -255;
  const int left = edge(region[0], picture.y.width);
  for (int y = edge(region[1], picture.y.height); y < edge(region[3], picture.y.height); ++y) {
    for (int x = left; x < edge(region[2], picture.y.width); ++x, ++count) {
      const double value = channel_at(picture, channel, x, y);
      sum += value;
      squares += value * value;
      lowest = std::min(lowest, value);
      highest = std::max(highest, value);
      if (x > left)
        steepest = std::max(steepest, std::abs(value - channel_at(picture, channel, x - 1, y)));
    }
  }
  if (count == 0) throw Failure{"the region holds no pixel"};
  const double results[] = {sum / count, lowest, highest,
                            std::sqrt(std::max(squares / count - sum * sum / count / count, 0.0)),
                            steepest};
  return results[statistic];
}

std::array<double, 4> parse_region(std::string_view text) {
  const std::vector<std::string> parts = split(text, ", ");
  if (parts.size() != 4) fail("a region is [left, top, right, bottom], each from 0 to 1");
  std::array<double, 4> region{};
  std::ranges::transform(parts, region.begin(),
                         [](const std::string& part) { return parse_number(part, 0, 1); });
  return region;
}

}  // namespace

Step parse_picture(const Node& node, Context& context) {
  node.allow_only(Bounds::keys({"golden", "psnr", "region", "channel", "statistic"}));
  if (node.find("golden") != nullptr) return parse_golden_picture(node, context);
  context.remark_on_idle_key(node, "psnr", "without 'golden'");

  const auto choice = [&](const char* key, const std::vector<std::string>& names) {
    const Node* given = node.find(key);
    return given == nullptr
               ? 0
               : given->read([&](std::string_view text) { return choose(key, text, names); });
  };
  const std::array<double, 4> region = node.find("region") != nullptr
                                           ? node.at("region").read(parse_region)
                                           : std::array{0.0, 0.0, 1.0, 1.0};
  return [&context, region, channel = choice("channel", channel_names),
          statistic = choice("statistic", statistic_names),
          bounds = Bounds(node, context.simulation.board().raster())] {
    const double value = statistic_of(next_picture(context), region, channel, statistic);
    if (bounds.contain(value)) return;
    throw Failure::mismatch(fmt::format("the picture's {} of {} is wrong",
                                        statistic_names[statistic], channel_names[channel]),
                            bounds.description(), fmt::format("{:.2f}", value));
  };
}

}  // namespace camsim::scenario
