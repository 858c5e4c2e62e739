#include "models/cxd4103/picture/overlays.hpp"

#include "models/cxd4103/picture/settings.hpp"

namespace camsim::cxd4103 {

using namespace imaging;

namespace {

void fill_row(Plane<std::int16_t>& plane, int row, int from, int to, int level) {
  for (int x = std::max(from, 0); x < std::min(to, plane.width); ++x)
    plane[row][x] = static_cast<std::int16_t>(level);
}

/// Assumed: HSET 2 is the first column, and VSET 7 the first row.
Area mask_area(const Parameters& p, int n) {
  if (p.get("MSK#HSET", n) < 2) return {};
  return {4 * (p.get("MSK#HSET", n) - 2), 4 * (p.get("MSK#VSET", n) - 7),
          4 * (p.get("MSK#HRST", n) - 2), 4 * (p.get("MSK#VRST", n) - 7)};
}

}  // namespace

std::pair<int, int> displayed_window(const Parameters& p, int row, int width, int cell_height) {
  const int grid_row = row / 2 / cell_height;
  const int origin = p.is("MIRROR") ? p.get("OPDWHSTM") : 0;
  const CentreWindow centre = centre_window(p);
  std::pair<int, int> columns{0, 0};
  for (int cell = 0; cell < detector_grid && grid_row < detector_grid; ++cell) {
    if (centre.window_at(cell, grid_row) != p.get("OPDDISP") - 1) continue;
    if (columns.second == 0) columns.first = origin + (width - origin) * cell / detector_grid;
    columns.second = origin + (width - origin) * (cell + 1) / detector_grid;
  }
  return columns;
}

void Masks::draw(const Parameters& p, int row, AnalogueFrame& frame, const Choices& choices) {
  if (!p.is("MSKON")) return;
  const auto level = [](int value) { return static_cast<std::int16_t>(value); };
  const int black = black_level(p, *frame.schedule.timing().television, choices);
  const Colour given{level(black + 3 * p.get("MSKYLVL", "MSKYLVM")),
                     level(4 * p.get_signed("MSKBYLV")), level(4 * p.get_signed("MSKRYLV"))};
  for (int n = 0; n < count; ++n) {
    const Area area = mask_area(p, n);
    const int x = std::min(area.left, frame.y.width - 1);
    if (row / 2 == area.top / 2)
      held_[n] = {frame.y[row][x], frame.blue[row][x / 2], frame.red[row][x / 2]};
  }
  // The lowest number goes on top.
  for (int n = count - 1; n >= 0; --n) {
    const Area area = mask_area(p, n);
    if (row < area.top || row >= area.bottom) continue;
    const Colour& colour = p.is("MSKHLD") ? held_[n] : given;
    fill_row(frame.y, row, area.left + p.get("MSKDLY"), area.right + p.get("MSKDLY"), colour[0]);
    const int from = (area.left + p.get("MSKDLC")) / 2;
    const int to = (area.right + p.get("MSKDLC")) / 2;
    fill_row(frame.blue, row, from, to, colour[1]);
    fill_row(frame.red, row, from, to, colour[2]);
  }
}

void draw_markers(const Parameters& p, std::span<const Blemish> blemishes, int cell_height, int row,
                  AnalogueFrame& frame) {
  const int width = frame.y.width;
  const auto lighten = [&](int from, int to) {
    for (int x = std::max(from, 0); x < std::min(to, width); ++x) {
      frame.y[row][x] = static_cast<std::int16_t>(frame.y[row][x] / 2 + video_white / 2);
    }
  };
  const bool mirror = p.is("MIRROR");
  if (p.is("OPDWMK")) std::apply(lighten, displayed_window(p, row, width, cell_height));
  if (const Area area = p.is("AREA") ? search_area(p) : Area{};
      row >= area.top && row < area.bottom) {
    mirror ? lighten(width - area.right, width - area.left) : lighten(area.left, area.right);
  }
  for (const Blemish& blemish : p.is("DEFMK") ? blemishes : std::span<const Blemish>()) {
    constexpr int reach = 3;
    const int x = mirror ? width - 1 - blemish.column : blemish.column;
    if (row > blemish.row - reach && row <= blemish.row + reach)
      fill_row(frame.y, row, x - reach, x + reach + 1, video_white);
  }
}

}  // namespace camsim::cxd4103
