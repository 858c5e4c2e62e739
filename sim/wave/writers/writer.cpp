#include "sim/wave/writers/writer.hpp"

#include "sim/base/duration.hpp"
#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/readers/reader.hpp"
#include "sim/wave/writers/chart_writer.hpp"
#include "sim/wave/writers/fst_writer.hpp"
#include "sim/wave/writers/pulses_writer.hpp"
#include "sim/wave/writers/vcd_writer.hpp"

namespace camsim::wave {

PinMask Layout::mask() const { return shown() | (ruler ? mask_of(ruler->hd_bit) : 0); }

PinMask Layout::shown() const {
  PinMask all = 0;
  for (const Pin& pin : pins) all |= mask_of(pin.bit);
  return all;
}

MomentWriter::MomentWriter(const Layout& layout, Time tick)
    : origin_(layout.origin),
      tick_length_(tick),
      mask_(layout.shown()),
      ask_released_(layout.released),
      volts_(layout.voltages.size()) {}

void MomentWriter::take(std::span<const Sample> samples) {
  const PinMask released = ask_released_ ? ask_released_() : 0;
  for (const Sample& sample : samples) {
    // A division by a constant is a multiplication, and far quicker.
    const Tick tick =
        tick_length_ == 1ns ? (sample.at - origin_ + Time(500)) / 1ns : tick_of(sample.at);
    if (tick != tick_) end_moment();
    tick_ = tick;
    levels_ = sample.levels | released;
    released_ = released;
  }
}

void MomentWriter::take_voltage(Time at, std::size_t index, double volts) {
  if (tick_of(at) != tick_) end_moment();
  tick_ = tick_of(at);
  volts_[index] = volts;
}

void MomentWriter::end_moment() {
  const PinMask changed =
      ((levels_ ^ written_.value_or(~levels_)) | (released_ ^ written_released_)) & mask_;
  const bool volts_changed = volts_ != written_volts_;
  if (changed != 0 || volts_changed) write_moment(tick_, levels_, changed);
  if (volts_changed) {
    for (std::size_t n = 0; n < volts_.size(); ++n) {
      if (written_volts_.empty() || volts_[n] != written_volts_[n]) write_voltage(n, volts_[n]);
    }
    written_volts_ = volts_;
  }
  written_ = levels_;
  written_released_ = released_;
}

void MomentWriter::finish(Time end) {
  // What happens at the very end belongs to the next stretch.
  if (tick_ < tick_of(end) || !written_) end_moment();
  close(std::max<Tick>(tick_of(end), 1));
}

void convert(const Path& from, const Path& to) {
  const auto reader = open_waveform(from);
  Layout layout{.title = "camsim", .clock_hertz = reader->clock_hertz().value_or(1e9)};
  for (const Signal& signal : reader->signals()) layout.pins.push_back({signal.name, signal.wire});
  const auto writer = create_waveform(to, layout);
  Sample sample{};
  for (std::vector<Change> changes; reader->read(changes); changes.clear()) {
    for (const Change& change : changes) {
      sample = {change.at,
                with_level(sample.levels, mask_of(change.wire), change.level != Level::low)};
      writer->take({&sample, 1});
    }
  }
  writer->finish(reader->end());
}

void require_tristate_format(const Path& path) {
  const std::string extension = extension_of(path);
  if (extension == "svg" || extension == "pulses")
    fail("{}: a .{} file has only high and low; use .vcd or .fst", path.string(), extension);
}

std::unique_ptr<Writer> create_waveform(const Path& path, const Layout& layout) {
  if (layout.released || !layout.voltages.empty()) require_tristate_format(path);
  const std::string extension = extension_of(path);
  if (extension == "fst") return create_fst(path, layout);
  if (extension == "svg") return create_chart(path, layout);
  if (extension == "pulses") return create_pulses(path, layout);
  if (!extension.empty()) {
    within(path.string(), [&] { choose("format", extension, {"vcd", "fst", "svg", "pulses"}); });
  }
  if (layout.released || !layout.voltages.empty()) return create_full_vcd(path, layout);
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
