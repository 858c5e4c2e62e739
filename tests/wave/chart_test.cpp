// Charts fed from memory, with the dimensions that a caller gives.
#include "sim/wave/chart/chart.hpp"

#include <nlohmann/json.hpp>
#include <random>
#include <sstream>

#include "sim/base/error.hpp"
#include "sim/wave/chart/lettering.hpp"
#include "tests/support/bench.hpp"

using namespace camsim;

namespace {

struct Extent {
  double left, top, right, bottom;

  bool meets(const Extent& other) const {
    return left < other.right && other.left < right && top < other.bottom && other.top < bottom;
  }
};

/// Where an SVG has put its dimensions' labels, and the lines and rows that they must keep off.
struct DrawnChart {
  explicit DrawnChart(const std::string& svg) {
    std::istringstream lines(svg);
    bool is_dimension = false;
    for (std::string line; std::getline(lines, line);) {
      if (line.starts_with("<svg")) {
        std::istringstream(attribute(line, "viewBox")) >> page.left >> page.top >> page.right >>
            page.bottom;
        page.right += page.left;
      }
      if (line.starts_with("<g")) is_dimension = attribute(line, "class") == "chart-dimension";
      if (line.starts_with("<text") && is_dimension) add_label(line);
      if (attribute(line, "class") == "chart-extent" || attribute(line, "class") == "chart-trace")
        add_strokes(attribute(line, "d"));
    }
  }

  static std::string attribute(const std::string& line, const std::string& name) {
    const std::size_t at = line.find(" " + name + "=\"");
    if (at == line.npos) return "";
    const std::size_t start = at + name.size() + 3;
    return line.substr(start, line.find('"', start) - start);
  }

  void add_label(const std::string& line) {
    const std::size_t start = line.find('>') + 1;
    const std::string text = line.substr(start, line.rfind('<') - start);
    const double width = wave::text_width(text, 11);
    const std::string anchor = attribute(line, "text-anchor");
    const double left = std::stod(attribute(line, "x")) - (anchor.empty()    ? 0
                                                           : anchor == "end" ? width
                                                                             : width / 2);
    const double baseline = std::stod(attribute(line, "y"));
    labels.push_back({left, baseline - 10, left + width, baseline + 3});
    letters += std::ranges::count(text, 'W');
  }

  void add_strokes(const std::string& path) {
    std::istringstream steps(path);
    double x = 0, y = 0;
    for (char step = 0; steps >> step;) {
      const double old_x = x, old_y = y;
      if (step != 'V') steps >> x;
      if (step != 'H') steps >> y;
      if (step != 'M')
        strokes.push_back(
            {std::min(x, old_x), std::min(y, old_y), std::max(x, old_x), std::max(y, old_y)});
    }
  }

  Extent page{};
  std::vector<Extent> labels;
  std::vector<Extent> strokes;
  Tick letters = 0;
};

/// RG is high from 20 to 35 ns, and SHP rises at 50 ns.
wave::Chart sampling_chart() {
  wave::Chart chart("", 0ns, 100ns);
  const int rg = chart.add_row("RG");
  const int shp = chart.add_row("SHP");
  chart.set_first_level(rg, wave::Level::low);
  chart.add_edge(rg, 20ns, wave::Level::high);
  chart.add_edge(rg, 35ns, wave::Level::low);
  chart.set_first_level(shp, wave::Level::low);
  chart.add_edge(shp, 50ns, wave::Level::high);
  return chart;
}

}  // namespace

TEST_CASE("no label of a dimension is crossed, covered or cut off") {
  std::mt19937 random(28);
  for (int round = 0; round < 100; ++round) {
    wave::Chart chart = sampling_chart();
    chart.add_bus_row("D");
    chart.dimension_pulses({});
    const char* const pins[] = {"RG", "SHP", "D", ""};
    Tick letters = 0;
    for (auto count = 1 + random() % 12; count > 0; --count) {
      const Time from = Time(random() % 120'000) - 10ns;
      const Time lengths[] = {0ns, Time(1), 1ns, -15ns, Time(random() % 100'000)};
      const std::string label(1 + random() % (round % 4 == 0 ? 200 : 20), 'W');
      letters += std::ssize(label);
      chart.add_dimension(
          {pins[random() % 4], pins[random() % 4], from, from + lengths[random() % 5], label});
    }
    const DrawnChart drawn(chart.to_svg());
    INFO("round " << round);
    REQUIRE(drawn.letters == letters);
    for (const Extent& label : drawn.labels) {
      const auto meets = [&](const Extent& other) { return label.meets(other); };
      REQUIRE(std::ranges::count_if(drawn.labels, meets) == 1);
      REQUIRE(std::ranges::none_of(drawn.strokes, meets));
      REQUIRE((label.left >= drawn.page.left && label.right <= drawn.page.right && label.top >= 0 &&
               label.bottom <= drawn.page.bottom));
    }
    REQUIRE(nlohmann::json::accept(chart.to_wavedrom()));
  }
}

TEST_CASE("a dimension joins edges of two rows, and is red if it is broken") {
  for (const bool is_broken : {false, true}) {
    wave::Chart chart = sampling_chart();
    chart.add_dimension({"RG", "SHP", 35ns, 50ns, "sample", is_broken});
    const std::string svg = chart.to_svg();
    CHECK((svg.find("#c5221f") != svg.npos) == is_broken);

    // RG's trace has five strokes and SHP's three, as a first level is no edge.
    const std::vector<Extent> strokes = DrawnChart(svg).strokes;
    REQUIRE(strokes.size() >= 10);
    for (const auto& [edge, extension, x] : {std::tuple(3, 8, 350), {6, 9, 500}}) {
      CHECK((strokes[edge].left == x && strokes[extension].left == x));
      CHECK(strokes[extension].top <= strokes[edge].top);
      CHECK(strokes[extension].bottom >= strokes[edge].bottom);
    }
  }
}

TEST_CASE("a dimension becomes WaveDrom's nodes and edges") {
  wave::Chart chart = sampling_chart();
  chart.add_dimension({"RG", "SHP", 35ns, 50ns, "15 ns"});
  const auto json = nlohmann::json::parse(chart.to_wavedrom());
  const auto text = [&](int lane, const char* key) {
    return json["signal"][lane][key].get<std::string>();
  };
  const std::size_t fall = text(0, "wave").rfind('0');
  const std::size_t rise = text(2, "wave").find('1');
  CHECK(rise - fall == fall - text(0, "wave").find('1'));  // Both are 15 ns.
  const std::string between = text(1, "node");
  CHECK(json["edge"] ==
        nlohmann::json{fmt::format("{}-{}", text(0, "node").at(fall), between.at(fall)),
                       fmt::format("{}-{}", text(2, "node").at(rise), between.at(rise)),
                       fmt::format("{}<->{} 15 ns", between.at(fall), between.at(rise))});
}

TEST_CASE("a dimension must name rows that the chart has") {
  CHECK_THROWS_AS(sampling_chart().add_dimension({"RG", "SHD", 0ns, 1ns, ""}), InputError);
}
