#include "sim/wave/writers/vcd_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cstring>

namespace camsim::wave {
namespace {

constexpr std::size_t flush_size = 1 << 18;
constexpr std::size_t longest_moment = 512;

constexpr auto four_digits = [] {
  std::array<std::array<char, 4>, 10000> table{};
  for (int n = 0; n < 10000; ++n) {
    for (int place = 3, rest = n; place >= 0; --place, rest /= 10) {
      table[n][place] = static_cast<char>('0' + rest % 10);
    }
  }
  return table;
}();

/// Gives each pin its code.
std::string vcd_header(const Layout& layout, std::array<char, 64>& codes) {
  std::string header = fmt::format("$version camsim $end\n");
  if (layout.clock_hertz > 0) {
    header += fmt::format("$comment clock {:.3f} Hz $end\n", layout.clock_hertz);
  }
  header += fmt::format("$timescale {} $end\n$scope module {} $end\n", to_string(layout.timescale),
                        layout.title);
  char code = '%';  // After '#' and '$', which simple parsers take for a time or a keyword.
  for (const Layout::Pin& pin : layout.pins) {
    codes[pin.bit] = code++;
    header += fmt::format("$var wire 1 {} {} $end\n", codes[pin.bit], pin.name);
  }
  for (std::size_t n = 0; n < layout.voltages.size(); ++n)
    header += fmt::format("$var real 64 v{} {} $end\n", n, layout.voltages[n]);
  return header + "$upscope $end\n$enddefinitions $end\n";
}

class FullVcdWriter : public MomentWriter {
 public:
  FullVcdWriter(const Path& path, const Layout& layout)
      : MomentWriter(layout, layout.timescale), file_(path), text_(vcd_header(layout, codes_)) {}

 private:
  void write_moment(Tick tick, PinMask /*levels*/, PinMask changed) override {
    text_ += fmt::format("#{}\n", tick);
    for (; changed != 0; changed &= changed - 1) {
      const int bit = std::countr_zero(changed);
      text_ += {symbol_of(bit), codes_[bit], '\n'};
    }
    if (text_.size() < flush_size) return;
    file_.write(text_);
    text_.clear();
  }

  void write_voltage(std::size_t index, double volts) override {
    text_ += fmt::format("r{} v{}\n", volts, index);
  }

  void close(Tick end) override {
    file_.write(text_ + fmt::format("#{}\n", end));
    file_.commit();
  }

  AtomicFile file_;
  std::array<char, 64> codes_{};
  std::string text_;
};

}  // namespace

std::unique_ptr<Writer> create_full_vcd(const Path& path, const Layout& layout) {
  return std::make_unique<FullVcdWriter>(path, layout);
}

VcdWriter::VcdWriter(const Path& path, const Layout& layout)
    : file_(path),
      origin_(layout.origin),
      timescale_(layout.timescale.count()),
      mask_(layout.shown()),
      buffer_(flush_size + longest_moment) {
  const std::string header = vcd_header(layout, codes_);
  buffer_.insert(buffer_.begin(), header.begin(), header.end());
  used_ = header.size();
}

inline std::uint64_t VcdWriter::tick_of(Time time) const {
  const std::uint64_t rounded = (time - origin_).count() + timescale_ / 2;
  return timescale_ == 1000 ? rounded / 1000 : rounded / timescale_;  // A constant divides faster.
}

inline char* VcdWriter::put_time(char* out, std::uint64_t tick) {
  if (tick < 10000) {
    *out = '#';
    out = std::to_chars(out + 1, out + 5, tick).ptr;
    *out = '\n';
    return out + 1;
  }
  if (tick - prefix_value_ >= 10000) {
    prefix_value_ = tick / 10000 * 10000;
    prefix_size_ = std::to_chars(&prefix_[1], prefix_.end(), tick / 10000).ptr - prefix_.data();
  }
  char* digits = out + prefix_size_;
  const auto& last_four = four_digits[tick - prefix_value_];
  std::memcpy(out, prefix_.data(), prefix_.size());
  std::memcpy(digits, last_four.data(), 4);
  digits[4] = '\n';
  return digits + 5;
}

char* VcdWriter::put_changes(char* out, PinMask changed, PinMask levels) const {
  for (; changed != 0; changed &= changed - 1) {
    const int bit = std::countr_zero(changed);
    *out++ = is_high(levels, bit) ? '1' : '0';
    *out++ = codes_[bit];
    *out++ = '\n';
  }
  return out;
}

inline char* VcdWriter::put_moment(char* out) {
  const PinMask changed = started_ ? (levels_ ^ written_) & mask_ : mask_;
  if (changed == 0) return out;
  const PinMask levels = levels_ & changed;
  started_ = true;
  written_ = levels_;
  written_tick_ = tick_;
  out = put_time(out, tick_);

  constexpr PinMask golden_ratio = 0x9E37'79B9'7F4A'7C15;
  Phrase& phrase = phrases_[(3 * changed + levels) * golden_ratio >> 56];
  if (phrase.changed != changed || phrase.levels != levels) [[unlikely]] {
    const std::size_t size = 3 * static_cast<std::size_t>(std::popcount(changed));
    if (size > phrase.text.size()) return put_changes(out, changed, levels);
    phrase = {changed, levels, size};
    put_changes(phrase.text.data(), changed, levels);
  }
  std::memcpy(out, phrase.text.data(), phrase.text.size());
  return out + phrase.size;
}

void VcdWriter::take(std::span<const Sample> samples) {
  char* out = buffer_.data() + used_;
  const char* full = buffer_.data() + flush_size;
  for (const Sample& sample : samples) {
    const std::uint64_t tick = tick_of(sample.at);
    if (tick != tick_) {
      out = put_moment(out);
      tick_ = tick;
      if (out >= full) out = flush_block(out);
    }
    levels_ = sample.levels;
  }
  used_ = out - buffer_.data();
}

// Whole, aligned blocks let the page cache use large pages.
char* VcdWriter::flush_block(char* end) {
  file_.write({buffer_.data(), flush_size});
  return std::copy(buffer_.data() + flush_size, end, buffer_.data());
}

void VcdWriter::finish(Time end) {
  char* out = buffer_.data() + used_;
  // What happens at the very end belongs to the next stretch.
  if (tick_ < tick_of(end) || !started_) out = put_moment(out);
  file_.write({buffer_.data(), put_time(out, std::max(tick_of(end), written_tick_ + 1))});
  file_.commit();
}

}  // namespace camsim::wave
