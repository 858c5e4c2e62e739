#include "sim/wave/writer.hpp"

#include "sim/base/duration.hpp"
#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/vcd_writer.hpp"

namespace camsim::wave {

PinMask Layout::mask() const {
  PinMask all = 0;
  for (const Pin& pin : pins) all |= mask_of(pin.bit);
  return all;
}

std::unique_ptr<Writer> create_waveform(const Path& path, const Layout& layout) {
  const std::string extension = extension_of(path);
  if (!extension.empty()) within(path.string(), [&] { choose("format", extension, {"vcd"}); });
  return std::make_unique<VcdWriter>(path, layout);
}

Time parse_timescale(std::string_view text) {
  const Time timescale = Duration(text).absolute();
  for (Time allowed(1); allowed < 1s; allowed *= 10) {
    if (timescale == allowed) return timescale;
  }
  fail("{} is no timescale; use 1, 10 or 100 of ps, ns, us or ms", quote(text));
}

}  // namespace camsim::wave
