#include "sim/cosim/verilog_module.hpp"

#include <algorithm>
#include <cctype>
#include <functional>
#include <set>

#include "sim/base/embedded.hpp"
#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/boards/catalogue/catalogue.hpp"
#include "sim/cosim/component.hpp"

namespace camsim::cosim {
namespace {

using Pin = Component::Pin;

bool is_in_identifier(unsigned char letter) { return std::isalnum(letter) != 0 || letter == '_'; }

/// The words in the code of module.v.in: its own names, and the commonest of Verilog's keywords.
std::set<std::string> words_of_module() {
  std::set<std::string> words{"inout"};
  for (const std::string& line : split(embedded_file("module.v.in"), "\n")) {
    std::string code = line.substr(0, line.find_first_of("/\""));
    std::ranges::replace_if(code, std::not_fn(is_in_identifier), ' ');
    for (const std::string& word : split(code, " ")) words.insert(word);
  }
  return words;
}

/// The parts of module.v.in that depend on the pins.
class ModuleParts {
 public:
  explicit ModuleParts(const Component& component) {
    const std::vector<Pin>& pins = component.pins();
    const PinRoles& roles = component.description().pins;
    const std::string& bus_name = roles.video_data_port;
    const std::vector<BoardPin> bus = bus_name.empty() ? std::vector<BoardPin>() : roles.video_data;
    for (std::size_t port = 0; port < pins.size(); ++port) {
      const Pin& pin = pins[port];
      const auto index = std::ranges::find(bus, pin.name, &BoardPin::name) - bus.begin();
      const bool on_bus = index < std::ssize(bus);
      const std::string net = on_bus ? fmt::format("{}[{}]", bus_name, index) : pin.name;
      if (!on_bus) declare(pin, "", pin.name);
      if (on_bus && index == 0) declare(pin, fmt::format("[{}:0] ", bus.size() - 1), bus_name);
      names_.push_back(pin.name);
      connect(pin, net, port, pin.pulled_high || mask_of(pin.bit) == component.clock_pin());
    }
    std::ranges::reverse(nets_);
  }

  std::vector<std::pair<std::string, std::string>> all() const {
    std::string ports;
    for (const auto& [declaration, description] : ports_) {
      const bool last = &declaration == &ports_.back().first;
      ports += fmt::format("    {:<24}// {}\n", declaration + (last ? "" : ","), description);
    }
    return {{"PORTS", ports},
            {"NAMES", join(names_, " ")},
            {"WAIVERS", waivers_},
            {"DPI_DRIVERS", dpi_drivers_},
            {"DPI_NETS", fmt::format("{}'b0, {}", 64 - nets_.size(), join(nets_, ", "))},
            {"DPI_PULLED_UP", fmt::format("64'h{:x}", pulled_up_)},
            {"DPI_TWO_WAY", fmt::format("64'h{:x}", two_way_)},
            {"VPI_DRIVERS", vpi_drivers_},
            {"VPI_PORTS", join(vpi_ports_, ", ")}};
  }

 private:
  void declare(const Pin& pin, const std::string& range, const std::string& name) {
    const bool is_identifier =
        std::ranges::all_of(name, is_in_identifier) && name.find_first_of("0123456789") != 0;
    if (!is_identifier) fail("{} cannot be a port, since it is no Verilog identifier", quote(name));
    if (!taken_names_.insert(name).second)
      fail("{} cannot be a port, since the module uses that word already", quote(name));
    constexpr const char* kinds[] = {"input", "`CAMSIM_OUTPUT", "inout"};
    ports_.emplace_back(fmt::format("{} {}{}", kinds[static_cast<int>(pin.direction)], range, name),
                        pin.description);
    waivers_ += fmt::format("lint_off -rule PINMISSING -file \"*\" -match \"*'{}'*\"\n", name);
  }

  void connect(const Pin& pin, const std::string& net, std::size_t port, bool pulled_up) {
    nets_.push_back(pin.direction == Direction::output ? "1'b0" : net);
    vpi_ports_.push_back(net);
    const auto drive = [&](const std::string& when, const std::string& level) {
      dpi_drivers_ += fmt::format("  assign {} = {} ? {} : 1'bz;\n", net, when, level);
    };
    const std::string level = fmt::format("levels[{}]", port);
    const std::string driven = fmt::format("driven[{}]", port);
    if (pin.direction == Direction::output) return drive(driven, level);
    if (pulled_up) dpi_drivers_ += fmt::format("  pullup ({});\n", net);
    pulled_up_ |= std::uint64_t{pulled_up} << port;
    if (pin.direction == Direction::input) return;

    // Verilator has no weak drivers but pulls, and reads z as 0.
    two_way_ |= std::uint64_t{1} << port;
    drive(fmt::format("{} || {}{}", driven, pin.pulled_high ? "!" : "", level), level);
    const std::string state = net + "_state";
    vpi_ports_.push_back("own." + state);
    vpi_drivers_ += fmt::format(
        "    reg [1:0] {1} = 2'b0{2};\n"
        "    assign {0} = {1}[1] ? {1}[0] : 1'bz;\n"
        "    assign (weak0, weak1) {0} = {1}[0];\n",
        net, state, pin.pulled_high ? 1 : 0);
  }

  std::vector<std::pair<std::string, std::string>> ports_;
  std::set<std::string> taken_names_ = words_of_module();
  std::vector<std::string> names_;
  std::string waivers_;
  std::string dpi_drivers_;
  std::vector<std::string> nets_;
  std::uint64_t pulled_up_ = 0;
  std::uint64_t two_way_ = 0;
  std::string vpi_drivers_;
  std::vector<std::string> vpi_ports_;
};

}  // namespace

std::string module_name(std::string_view board) {
  std::string name = "camsim_" + std::string(board_type(board).name);
  std::ranges::replace(name, '-', '_');
  return name;
}

std::string verilog_module(const std::string& board) {
  const BoardType& type = board_type(board);
  auto parts = ModuleParts(Component(board, "")).all();
  parts.insert(parts.end(), {{"MODULE", module_name(board)},
                             {"BOARD", std::string(type.name)},
                             {"SUMMARY", std::string(type.summary)}});
  std::string text(embedded_file("module.v.in"));
  for (const auto& [name, part] : parts) {
    // A part that is whole lines takes the place of its marker's line.
    const std::string marker =
        "@" + name + "@" + (part.empty() || part.ends_with('\n') ? "\n" : "");
    for (std::size_t at = 0; (at = text.find(marker, at)) != std::string::npos; at += part.size())
      text.replace(at, marker.size(), part);
  }
  return text;
}

}  // namespace camsim::cosim
