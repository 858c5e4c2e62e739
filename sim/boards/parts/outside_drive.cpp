#include "sim/boards/parts/outside_drive.hpp"

#include <memory>

#include "models/common/ccd_pins.hpp"
#include "sim/base/error.hpp"
#include "sim/base/log.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/judge/roles.hpp"

namespace camsim {

std::unique_ptr<OutsideDrive> OutsideDrive::open(const Path& path, const wave::Request& request,
                                                 std::span<const PinSpec> pins, PinMask wanted) {
  if (!is_regular_file(path))
    return nullptr;  // A pipe cannot be read both for inputs and for this.
  auto reader = wave::open_waveform(path, request.reading);
  std::vector<std::string> roles;
  std::vector<int> bits;
  for (const PinSpec& pin : pins) {
    if (is_high(wanted, pin.bit)) roles.emplace_back(pin.name), bits.push_back(pin.bit);
  }
  const std::vector<int> found =
      wave::wires_for(*reader, roles, wave::mappings_for(*reader, roles, request.map));
  std::vector<int> wires(64, -1);
  std::vector<std::string> absent;
  for (std::size_t n = 0; n < roles.size(); ++n) {
    wires[bits[n]] = found[n];
    if (found[n] < 0) absent.push_back(roles[n]);
  }
  auto outside = std::make_unique<OutsideDrive>(std::move(reader), wires);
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

OutsideDrive::OutsideDrive(std::unique_ptr<wave::Reader> reader, const std::vector<int>& wires)
    : reader_(std::move(reader)), edges_(*reader_, wires) {
  for (int bit = 0; bit < std::ssize(wires); ++bit)
    pins_ = with_level(pins_, mask_of(bit), wires[bit] >= 0);
}

bool OutsideDrive::play_until(Time time, SampleSink& sink) {
  while (edges_.peek() != nullptr && edges_.peek()->at < time) {
    const Time at = edges_.peek()->at;
    for (; edges_.peek() != nullptr && edges_.peek()->at == at; edges_.pop()) {
      levels_ = with_level(levels_, mask_of(edges_.peek()->pin),
                           edges_.peek()->level != wave::Level::low);
    }
    const Sample sample{at, levels_};
    sink.take({&sample, 1});
  }
  return edges_.peek() != nullptr;
}

}  // namespace camsim
