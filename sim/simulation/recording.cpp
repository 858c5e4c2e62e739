#include "sim/simulation/recording.hpp"

#include "sim/base/text.hpp"

namespace camsim {

std::vector<wave::Layout::Pin> choose_pins(const Names& names,
                                           const std::vector<std::string>& wanted) {
  std::vector<wave::Layout::Pin> pins;
  PinMask chosen = 0;
  const auto add = [&](const Property& property) {
    if (!is_high(chosen, property.pin.bit)) pins.push_back({property.name, property.pin.bit});
    chosen |= mask_of(property.pin.bit);
  };
  const auto add_every_pin = [&](bool pixel_rate_too) {
    for (const Property& property : names.all()) {
      if (property.kind == Property::Kind::pin && (pixel_rate_too || !property.pin.pixel_rate))
        add(property);
    }
  };
  for (const std::string& name : wanted) {
    same_name(name, "all") ? add_every_pin(true) : add(names.at(name, Property::Kind::pin));
  }
  if (wanted.empty()) add_every_pin(false);
  return pins;
}

Recording::Recording(Simulation& simulation, const Path& path, std::vector<wave::Layout::Pin> pins,
                     Time timescale, Released released)
    : monitor_(simulation.board().pins()) {
  const Raster raster = simulation.board().raster();
  wave::Layout layout{std::string(simulation.board_name()), std::move(pins), now(), timescale,
                      raster.clock.hertz()};
  const BoardDescription& board = simulation.board().description();
  if (extension_of(path) == "svg" && board.probes.line && board.pins.line_sync) {
    layout.ruler = {board.pins.line_sync->bit, static_cast<int>(board.probes.line->read()),
                    raster.lines_per_frame};
  }
  if (released == Released::as_z) layout.released = board.pins.released;
  writer_ = wave::create_waveform(path, layout);
  monitor_.watch(*writer_, layout.mask());
}

Recording::~Recording() { monitor_.forget(*writer_); }

void Recording::finish() {
  monitor_.flush();
  monitor_.forget(*writer_);
  writer_->finish(now());
}

}  // namespace camsim
