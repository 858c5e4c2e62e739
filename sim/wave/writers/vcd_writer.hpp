// VCD in the plain form that sigrok needs: scalars only, a first #0 and a last timestamp.
#pragma once

#include <array>

#include "sim/wave/writers/writer.hpp"

namespace camsim::wave {

class VcdWriter : public Writer {
 public:
  VcdWriter(const Path& path, const Layout& layout);

  void take(std::span<const Sample> samples) override;
  void finish(Time end) override;

 private:
  /// The lines for one set of changes. Clocks make the same few over and over.
  struct Phrase {
    PinMask changed = 0;
    PinMask levels = 0;
    std::size_t size = 0;
    std::array<char, 32> text{};
  };

  std::uint64_t tick_of(Time time) const;
  char* put_changes(char* out, PinMask changed, PinMask levels) const;
  char* put_time(char* out, std::uint64_t tick);
  char* put_moment(char* out);
  char* flush_block(char* end);

  AtomicFile file_;
  Time origin_;
  std::uint64_t timescale_;
  PinMask mask_;
  std::array<char, 64> codes_{};
  std::array<Phrase, 256> phrases_{};
  std::vector<char> buffer_;
  std::size_t used_ = 0;

  // Samples that round to one tick are written as one moment.
  std::uint64_t tick_ = 0;
  PinMask levels_ = 0;
  PinMask written_ = 0;
  std::uint64_t written_tick_ = 0;
  bool started_ = false;

  // All but the last four digits of the time seldom change.
  std::uint64_t prefix_value_ = 0;
  std::array<char, 24> prefix_{'#'};
  std::size_t prefix_size_ = 0;
};

/// The same form, with z for `layout.released` and reals for `layout.voltages`. It is slower, and
/// sigrok has no z.
std::unique_ptr<Writer> create_full_vcd(const Path& path, const Layout& layout);

}  // namespace camsim::wave
