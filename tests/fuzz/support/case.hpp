// One input to a fuzz target, and the checks that all targets share.
#pragma once

#include <fmt/core.h>

#include <optional>
#include <random>
#include <string>

#include "models/common/registers.hpp"
#include "sim/base/error.hpp"
#include "sim/base/files.hpp"

namespace camsim::fuzz {

/// Numbers that follow from a seed alone.
class Draws {
 public:
  explicit Draws(std::uint64_t seed) : engine_(seed % std::minstd_rand::modulus) {
    engine_.discard(2);
  }

  int below(std::size_t limit) { return static_cast<int>(engine_() / 16 % limit); }
  /// Half of these lie at the ends of the signed or the unsigned range.
  Byte odd_byte();

 private:
  std::minstd_rand engine_;
};

class Case {
 public:
  /// A `kept` case is being replayed, and is spared nothing.
  Case(ByteView bytes, std::string_view board, bool kept);

  std::string_view text() const {
    return {reinterpret_cast<const char*>(all_.data()), all_.size()};
  }
  /// For a target that is listed as NAME/BOARD.
  std::string_view board() const { return board_; }

  /// These take from the front. Past the end come zeros, or fewer bytes.
  bool ended() const { return rest_.empty(); }
  Byte byte();
  ByteView bytes(std::size_t count);
  /// A count, and that many bytes.
  ByteView counted() { return bytes(byte()); }

  /// Whether to do something costly. A hash decides: if a byte of the input did, the fuzzer would
  /// learn to ask every time.
  bool one_in(unsigned cases) const { return kept_ || hash_ % cases == 0; }
  Draws draws() const { return Draws(hash_ >> 16); }

 private:
  ByteView all_;
  ByteView rest_;
  std::string_view board_;
  bool kept_;
  std::uint64_t hash_ = 0xCBF29CE484222325;
};

[[noreturn]] void broken(std::string_view property, std::string_view seen);

inline void require(bool holds, std::string_view property, std::string_view seen = {}) {
  if (!holds) broken(property, seen);
}
inline void require(bool holds, std::string_view property, ByteView seen) {
  if (!holds) broken(property, to_hex(seen));
}

/// The message of the InputError that `work` throws. Any other exception ends the program.
template <typename Work>
std::optional<std::string> refusal_of(Work work) {
  try {
    work();
  } catch (const InputError& error) {
    return error.what();
  }
  return std::nullopt;
}

/// It must start with "FILE:LINE: ".
void require_line(const std::string& message, const Path& file);

/// The only folder that a case may touch.
const Path& scratch_folder();
Path scratch_file(std::string_view name, std::string_view contents);

/// The bits of a byte that its chip's table gives to plain read-write fields.
Byte read_write_bits(const RegisterFile& registers, int address);

void fuzz_ss11x(Case& input);
void fuzz_mcb100(Case& input);
void fuzz_ccb_ex37(Case& input);
void fuzz_i2c(Case& input);
void fuzz_nodes(Case& input);
void fuzz_rfc2217(Case& input);
void fuzz_vcd(Case& input);
void fuzz_csv(Case& input);
void fuzz_gzip(Case& input);
void fuzz_sigrok(Case& input);
void fuzz_dsview(Case& input);
void fuzz_fst(Case& input);
void fuzz_png(Case& input);
void fuzz_jpeg(Case& input);
void fuzz_bitmap(Case& input);
void fuzz_y4m(Case& input);
void fuzz_eeprom(Case& input);
void fuzz_rules(Case& input);
void fuzz_capture(Case& input);
void fuzz_coverage(Case& input);
void fuzz_sensor(Case& input);
void fuzz_spectrum(Case& input);
void fuzz_scenario(Case& input);
void fuzz_control(Case& input);

}  // namespace camsim::fuzz
