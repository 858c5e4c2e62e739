#include "sim/simulation/waveform_drive.hpp"

#include <memory>
#include <utility>

#include "models/common/ccd_pins.hpp"
#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/judge/roles.hpp"
#include "sim/wave/readers/edges.hpp"

namespace camsim {
namespace {

class WaveformDrive : public OutsideDrive {
 public:
  /// `wires` has the reader's wire for each pin's bit, or -1.
  WaveformDrive(std::unique_ptr<wave::Reader> reader, const std::vector<int>& wires)
      : reader_(std::move(reader)), edges_(*reader_, wires) {
    for (int bit = 0; bit < std::ssize(wires); ++bit)
      pins_ = with_level(pins_, mask_of(bit), wires[bit] >= 0);
  }

  PinMask pins() const override { return pins_; }

  bool play_until(Time time, SampleSink& sink) override {
    // The edges at hand never end in the middle of a moment.
    while (edges_.peek() != nullptr && edges_.peek()->at < time) {
      const std::span<const wave::Edge> edges = edges_.at_hand();
      samples_.resize(std::max(samples_.size(), edges.size()));
      std::size_t count = 0;
      PinMask levels = levels_;
      auto edge = edges.begin();
      for (Time last = never; edge != edges.end() && edge->at < time; ++edge) {
        levels = with_level(levels, mask_of(edge->pin), edge->level != wave::Level::low);
        count += std::exchange(last, edge->at) != edge->at ? 1 : 0;
        samples_[count - 1] = {edge->at, levels};
      }
      levels_ = levels;
      edges_.skip_to(std::to_address(edge));
      sink.take({samples_.data(), count});
    }
    return edges_.peek() != nullptr;
  }

 private:
  std::unique_ptr<wave::Reader> reader_;
  wave::Edges edges_;
  PinMask pins_ = 0;
  PinMask levels_ = ~PinMask{0};
  std::vector<Sample> samples_;
};

}  // namespace

std::unique_ptr<OutsideDrive> play_waveform(const Path& path, const wave::Request& request,
                                            const std::vector<wave::Layout::Pin>& pins) {
  auto reader = wave::open_waveform(path, request.reading);
  std::vector<std::string> roles(pins.size());
  std::ranges::transform(pins, roles.begin(), &wave::Layout::Pin::name);
  const std::vector<int> found =
      wave::wires_for(*reader, roles, wave::mappings_for(*reader, roles, request.map));
  std::vector<int> wires(64, -1);
  for (std::size_t n = 0; n < pins.size(); ++n) wires[pins[n].bit] = found[n];
  return std::make_unique<WaveformDrive>(std::move(reader), wires);
}

std::unique_ptr<OutsideDrive> open_waveform_drive(const Path& path, const wave::Request& request,
                                                  std::span<const PinSpec> pins) {
  if (!is_regular_file(path))
    return nullptr;  // A pipe cannot be read both for inputs and for this.
  std::vector<wave::Layout::Pin> wanted;
  for (const PinSpec& pin : pins) wanted.push_back({std::string(pin.name), pin.bit});
  auto outside = play_waveform(path, request, wanted);
  std::vector<std::string> absent;
  for (const auto& [name, bit] : wanted) {
    if (!is_high(outside->pins(), bit)) absent.push_back(name);
  }
  if ((outside->pins() & mask_of_range(drive::XV1, drive::XV4)) == 0) return nullptr;
  if ((~outside->pins() & mask_of(drive::HD, drive::VD)) != 0) {
    fail("{} drives the CCD, so it also needs HD and VD, which place the picture", path.string());
  }
  if (!absent.empty()) {
    log_info(fmt::format(
        "{} has no {}: line-rate pins stay high, and pixel-rate ones are taken to be perfect",
        path.string(), join(absent, ", ")));
  }
  return outside;
}

}  // namespace camsim
