#include "models/imaging/scene/harbour_drawing.hpp"

#include "models/imaging/sensor/sensing.hpp"

namespace camsim::imaging::harbour {

using namespace drawing;

namespace {

constexpr double beyond = 1e6;
constexpr double horizon = 150;

constexpr int chalk = 0xE6E6E6;
constexpr int navy = 0x16233F;
constexpr int signal_red = 0xC8322B;
constexpr int oilskin = 0xE6AE22;
constexpr int timber = 0x5A3A24;

Shape band(double top, double bottom) { return box({-beyond, top, beyond, bottom}); }
Ink shadow(double opacity) { return {srgb(0x1A1420), opacity}; }

void paint_cloud(Layer& layer, Point foot, double size) {
  const auto puff = [&](double x, double y, double radius) {
    return disc({foot.x + x * size, foot.y - y * size}, radius * size);
  };
  const Shape cloud = joined({puff(-1.9, 0.15, 0.6), puff(-0.95, 0.5, 0.8), puff(0.2, 0.8, 1),
                              puff(1.3, 0.35, 0.75), puff(2.1, 0.1, 0.5), puff(0, 0, 0.8)});
  layer.grade(overlap(cloud, band(-beyond, foot.y)), 0xE4E6E8, 0xB8B4C0);
}

void paint_sky(Layer& layer) {
  layer.paint(band(-beyond, 1), 0x1F3F78);
  layer.grade(band(-10, 90), 0x1F3F78, 0x4F7CAC);
  layer.grade(band(85, 125), 0x4D79A9, 0x9C9FAC);
  layer.grade(band(122, horizon + 4), 0x969CAC, 0xDCB890);
  paint_cloud(layer, {168, 46}, 14);
  paint_cloud(layer, {372, 34}, 9);
  paint_cloud(layer, {16, 108}, 7);
  for (const auto [x, y] : {Point{228, 30}, {246, 19}}) {
    layer.paint(curve({{x - 7, y - 1}, {x - 3, y - 4}, {x, y + 1}}, 1.2), chalk);
    layer.paint(curve({{x, y + 1}, {x + 3, y - 5}, {x + 7, y - 3}}, 1.2), chalk);
  }
}

void paint_sea(Layer& layer) {
  layer.paint(blob({{300, 156}, {345, 132}, {385, 122}, {430, 134}, {500, 156}}), 0x5E6580);
  layer.grade(band(horizon, 240), 0x1A4868, 0x228486);
  for (int n = 0; n < 90; ++n) {
    const double x = static_cast<double>(hash_of(1, n) % 600) - 100;
    const auto nearness = static_cast<double>(hash_of(2, n) % 66);
    const double y = horizon + 4 + nearness;
    layer.paint(line({{x, y}, {x + 4 + nearness / 5, y}}, 0.5 + nearness / 80),
                {srgb(0x9CC4CC), 0.4});
  }
}

/// Its posts close up with distance, until no sensor can tell them apart.
void paint_pier(Layer& layer) {
  const auto at = [](double distance, double drop) {
    return Point{262 - 172 / distance, horizon + drop / distance};
  };
  constexpr double rail = 10, deck = 26, water = 37, end = 6;
  layer.paint(polygon({at(1, rail), at(end, rail), at(end, deck), at(1, deck)}), shadow(0.45));
  for (int n = 0; n < 30; ++n) {
    const double distance = 1 + n * (end - 1) / 30;
    layer.paint(line({at(distance, deck), at(distance, water)}, 3.4 / distance), 0x2A2022);
  }
  for (int n = 0; n <= 125; ++n) {
    const double distance = 1 + n * (end - 1) / 125;
    layer.paint(line({at(distance, rail), at(distance, deck)}, 2.2 / distance / distance), chalk);
  }
  const auto beam = [&](double top, double bottom) {
    return polygon({at(1, top), at(end, top), at(end, bottom), at(1, bottom)});
  };
  layer.paint(beam(rail - 1, rail + 1), chalk);
  layer.paint(beam(deck - 1, deck + 3), 0x96704C);
}

void paint_lighthouse(Layer& layer) {
  constexpr double x = 62;
  constexpr Point lamp{x, 58};
  layer.paint(disc(lamp, 20), {srgb(0xFFE2A0), 0.3, 36});

  const Shape tower = polygon({{x - 12, 72}, {x + 12, 72}, {x + 20, 170}, {x - 20, 170}});
  layer.paint(tower, chalk);
  for (const double top : {88, 128}) layer.paint(overlap(tower, band(top, top + 20)), signal_red);
  layer.paint(overlap(tower, polygon({{x + 5, 70}, {x + 30, 70}, {x + 30, 172}, {x + 9, 172}})),
              shadow(0.35));
  layer.paint(box({x - 2.5, 113, x + 2.5, 123}, 2.4), navy);
  layer.paint(box({x - 4, 153, x + 4, 172}, 3.9), navy);

  layer.paint(box({x - 10, 48, x + 10, 70}), 0xC89A48);
  for (const double side : {x - 10, x + 10}) layer.paint(line({{side, 48}, {side, 70}}, 1.6), navy);
  layer.paint(
      blob({{x - 14, 49}, {x - 14, 49}, {x - 7, 38}, {x + 7, 38}, {x + 14, 49}, {x + 14, 49}}),
      signal_red);
  layer.paint(disc({x, 36.5}, 2.2), signal_red);
  layer.paint(box({x - 17, 68, x + 17, 73}, 1.5), navy);
  layer.paint(box({x - 4.5, lamp.y - 9, x + 4.5, lamp.y + 9}, 3.5), {{15.9, 15.9, 15.9}});

  layer.paint(line({{-4, 188}, {108, 188}}, 2), {srgb(chalk), 0.6});
  layer.paint(
      polygon({{-14, 188}, {4, 170}, {26, 162}, {48, 167}, {84, 165}, {97, 174}, {104, 188}}),
      0x342C2A);
  layer.paint(polygon({{4, 170}, {26, 162}, {36, 173}, {18, 181}}), 0x64564A);
  layer.paint(polygon({{48, 167}, {84, 165}, {74, 177}, {56, 180}}), 0x564840);
}

void paint_beach(Layer& layer) {
  const auto shore = [](double y) {
    return curve({{-300, y}, {0, y - 4}, {90, y - 8}, {190, y + 4}, {300, y - 4}, {700, y}}, 30);
  };
  layer.paint(shore(233), {srgb(chalk), 0.7});
  layer.paint(shore(236), 0x887858);
  layer.paint(shore(241), 0xA8966E);
  layer.paint(band(240, beyond), 0xA8966E);
  layer.grade(band(250, 310), 0xA8966E, 0x887450);
}

void paint_hut(Layer& layer, double x, int colour) {
  constexpr double ridge = 208, eaves = 222, foot = 256, half = 14;
  layer.paint(line({{x - half, foot}, {x + half + 2, foot}}, 4), shadow(0.4));
  const Shape wall = polygon(
      {{x - half, foot}, {x - half, eaves}, {x, ridge}, {x + half, eaves}, {x + half, foot}});
  layer.paint(wall, colour);
  for (int plank = -3; plank <= 3; ++plank) {
    const double joint = x + 4 * plank;
    layer.paint(overlap(wall, line({{joint, ridge}, {joint, foot}}, 0.5)), shadow(0.3));
  }
  layer.paint(box({x - 5.5, 231, x + 5.5, foot}), chalk);
  layer.paint(disc({x + 3, 244}, 0.9), navy);
  layer.paint(disc({x, 221}, 2.8), navy);
  layer.paint(line({{x - half - 1, eaves + 1}, {x, ridge}, {x + half + 1, eaves + 1}}, 2.8), chalk);
}

void paint_sign(Layer& layer) {
  for (const double x : {158, 218}) {
    layer.paint(line({{x - 3, 292}, {x + 9, 292}}, 3), shadow(0.4));
    layer.paint(box({x - 2.5, 270, x + 2.5, 292}), timber);
  }
  layer.paint(box({142, 226, 234, 278}, 5), chalk);
  layer.paint(box({144.5, 228.5, 231.5, 275.5}, 3), navy);
  for (const Shape& stroke : lettering("CAMSIM", {151, 235, 224, 249}, 2.7))
    layer.paint(stroke, chalk);
  for (const Shape& stroke : lettering("BAY", {153, 256, 191, 269}, 2.7))
    layer.paint(stroke, oilskin);
  layer.paint(line({{201, 262.5}, {223, 262.5}}, 2.7), oilskin);
  layer.paint(line({{217, 257}, {223, 262.5}, {217, 268}}, 2.7), oilskin);
}

void paint_toys(Layer& layer) {
  constexpr Point ball{104, 278};
  layer.paint(line({{96, 289}, {116, 289}}, 4), shadow(0.4));
  layer.paint(disc(ball, 12), 0xB8328C);
  layer.paint(overlap(disc(ball, 12), disc({ball.x + 14, ball.y + 6}, 18)), chalk);
  layer.paint(overlap(disc(ball, 12), disc({ball.x + 18, ball.y + 8}, 15)), 0x18A0B4);

  constexpr Point star{40, 280};
  for (const auto [x, y] : {Point{1, -8}, {10, -2}, {6, 7}, {-7, 6}, {-9, -3}})
    layer.paint(line({star, {star.x + x, star.y + y}}, 4), 0xA03018);
}

constexpr double nose_x = 314;
constexpr int hair = 0x3C2218;
constexpr int skin = 0xCC9878;
constexpr int shaded_skin = 0xB07A5E;

void paint_shoulders(Layer& layer) {
  constexpr double x = nose_x;
  layer.paint(box({x - 62, 112, x + 62, 232}, 36), hair);
  layer.paint(box({x - 72, 236, x + 72, 380}, 46), oilskin);
  const Shape jersey = polygon({{x - 30, 236}, {x + 30, 236}, {x + 20, 310}, {x - 20, 310}});
  layer.paint(jersey, chalk);
  for (const double top : {259, 271, 283, 295})
    layer.paint(overlap(jersey, band(top, top + 6)), navy);
  layer.paint(box({x - 18, 200, x + 18, 253}, 17), shaded_skin);
  for (const double side : {-1, 1}) {
    layer.paint(polygon({{x + side * 24, 232},
                         {x + side * 48, 244},
                         {x + side * 36, 268},
                         {x + side * 23, 276}}),
                0xC48A14);
  }
}

void paint_face(Layer& layer) {
  constexpr double x = nose_x;
  const Shape face = oval({x, 166}, 52, 61);
  for (const double side : {-1, 1}) layer.paint(disc({x + side * 51, 171}, 9), shaded_skin);
  layer.paint(face, skin);
  const Shape fringe = joined({disc({x - 38, 92}, 54), disc({x + 52, 104}, 42)});
  layer.paint(overlap(oval({x, 166}, 58, 66), fringe), hair);

  for (const double side : {-1, 1}) {
    const double eye = x + side * 21;
    layer.paint(disc({x + side * 32, 187}, 9), {srgb(0xD86A5C), 0.5, 12});
    layer.paint(oval({eye, 166}, 9, 8), chalk);
    layer.paint(disc({eye - 1, 166}, 6), 0x54341E);
    layer.paint(disc({eye - 1, 166}, 3.4), 0x100C0C);
    layer.paint(disc({eye - 3, 163.5}, 1.7), chalk);
    layer.paint(curve({{eye - 9.5, 166}, {eye - 6, 158}, {eye + 6, 158}, {eye + 9.5, 166}}, 1.9),
                hair);
    layer.paint(curve({{eye - side * 7, 150}, {eye + side * 2, 148}, {eye + side * 10, 153}}, 2.4),
                hair);
    for (const auto [across, y] : {Point{20, 181}, {26, 184}, {30, 180}})
      layer.paint(disc({x + side * across, y}, 0.8), 0x96603F);
  }
  layer.paint(curve({{x - 6, 184}, {x, 190}, {x + 6, 184}}, 2.2), 0x9C6248);

  const Shape mouth = overlap(disc({x, 193}, 21), band(197, 216));
  layer.paint(mouth, 0x6C1E22);
  layer.paint(overlap(mouth, disc({x, 218}, 11)), 0xC85A5C);
  layer.paint(overlap(mouth, box({x - 16, 190, x + 16, 202.5}, 4)), chalk);
}

void paint_hat(Layer& layer) {
  constexpr double x = nose_x;
  layer.grade(overlap(oval({x, 122}, 58, 54), band(60, 118)), 0x28A47C, 0x188064);
  layer.paint(curve({{x - 53, 124}, {x - 26, 112}, {x + 26, 112}, {x + 53, 124}}, 20), 0x126A54);
  for (int rib = -7; rib <= 7; ++rib) {
    const double y = 112 + rib * rib * 0.22;
    layer.paint(line({{x + rib * 7.4, y - 5}, {x + rib * 7.4, y + 7}}, 1.6), 0x2CA884);
  }
  layer.paint(disc({x, 61}, 12), chalk);
}

}  // namespace

void paint_distance(Layer& layer) {
  paint_sky(layer);
  paint_sea(layer);
  paint_pier(layer);
  paint_lighthouse(layer);
}

void paint_boat(Layer& layer) {
  layer.paint(blob({{-3, 92}, {-3, 92}, {-30, 130}, {-40, 180}, {-40, 180}, {-3, 180}, {-3, 180}}),
              chalk);
  layer.paint(blob({{3, 100}, {3, 100}, {30, 135}, {41, 182}, {41, 182}, {3, 178}, {3, 178}}),
              0xE0702A);
  layer.paint(polygon({{0, 80}, {-15, 84}, {0, 89}}), oilskin);
  layer.paint(line({{0, 81}, {0, 188}}, 2.8), 0x241812);
  layer.paint(line({{-41, 182}, {0, 182}}, 2), 0x241812);
  const Shape hull = polygon({{-40, 187}, {44, 185}, {30, 202}, {-34, 202}});
  layer.paint(hull, signal_red);
  layer.paint(overlap(hull, band(184, 191)), chalk);
  layer.paint(line({{-43, 202.5}, {35, 202.5}}, 2.4), {srgb(chalk), 0.8});
}

void paint_foreground(Layer& layer) {
  paint_beach(layer);
  paint_hut(layer, 20, signal_red);
  paint_hut(layer, 53, 0x2C9A48);
  paint_hut(layer, 86, 0x2A52C0);
  paint_hut(layer, 119, 0x767676);
  paint_toys(layer);
  paint_sign(layer);
  paint_shoulders(layer);
  paint_face(layer);
  paint_hat(layer);
}

}  // namespace camsim::imaging::harbour
