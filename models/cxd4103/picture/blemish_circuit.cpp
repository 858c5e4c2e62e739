#include "models/cxd4103/picture/blemish_circuit.hpp"

#include "models/imaging/processing/processing_kernels.hpp"

namespace camsim::cxd4103 {

using namespace imaging;

Area search_area(const Parameters& p) {
  const int left = p.get("HSRTL", "HSRTM");
  const int top = p.get("VSRTL", "VSRTM");
  return {left, top, left + p.get("HWIDTHL", "HWIDTHM"), top + p.get("VWIDTHL", "VWIDTHM")};
}

void BlemishCircuit::begin_field(const Parameters& parameters) {
  listed_ = listed_blemishes(parameters);
  suspects_.clear();
}

void BlemishCircuit::edit(const Parameters& p, int row, int rows, SignalLine& line) {
  std::int16_t* pixels = line.data();
  if (p.is("DEFPG") && row / 2 == rows / 4) {
    std::int16_t& middle = pixels[line.width() / 2];
    middle = static_cast<std::int16_t>(
        std::min(middle + p.get("DEFPGLVL", "DEFPGLVM"), signal_levels / 2 - 1));
  }
  if (!p.is("DEFON")) return;
  line.extend(2);
  for (const Blemish& blemish : listed_) {
    const int x = blemish.column;
    // The nearest pixels of the same colour are two away.
    if ((row == blemish.row || row == blemish.row + 1) && x < line.width())
      pixels[x] = static_cast<std::int16_t>((pixels[x - 2] + pixels[x + 2]) / 2);
  }
  if (searches(p)) look_for_suspects(p, row, line);
}

bool BlemishCircuit::searches(const Parameters& p) {
  return p.is("DEFON") && (p.is("DYNDETON") || p.get("ADJMODE") == adjust_blemishes);
}

void BlemishCircuit::look_for_suspects(const Parameters& p, int row, const SignalLine& line) {
  constexpr std::size_t most_suspects = 20'000;
  const Area area = search_area(p);
  if (row < area.top || row >= area.bottom) return;
  const int threshold = p.get("DETREFL", "DETREFM");
  if (count_peaks(line, threshold) == 0) return;
  const std::int16_t* pixels = line.data();
  const auto excess = [=](int x) { return pixels[x] - most(pixels[x - 2], pixels[x + 2]); };
  for (int x = area.left;
       x < std::min(area.right, line.width()) && suspects_.size() < most_suspects; ++x) {
    if (excess(x) > threshold) suspects_.push_back({row, x, excess(x), pixels[x] - excess(x)});
  }
}

}  // namespace camsim::cxd4103
