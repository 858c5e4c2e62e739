// The readers of text: VCD, .pulses for an input that looks like that, and CSV.
#include <algorithm>

#include "tests/fuzz/support/waveforms.hpp"

namespace camsim::fuzz {
namespace {

/// Blanks in front change nothing, though they move the end of the reader's buffer into the input.
void check_with_blanks(Case& input, const Waveform& plain) {
  constexpr std::size_t buffer = 1 << 17;
  std::string text(buffer - input.draws().below(std::min(input.text().size(), buffer)), ' ');
  const Waveform moved = read_waveform(scratch_file("case.vcd", text.append(input.text())));
  require(plain.refusal == moved.refusal && same_changes(plain, moved),
          "leading blanks change nothing",
          plain.refusal.value_or("read") + ", then " + moved.refusal.value_or("read"));
}

/// Nor do zeros in front of the times, though they take those off the reader's fast path.
void check_with_zeros(std::string text, const Waveform& plain) {
  for (auto at = text.find("\n#", text.find("$enddefinitions")); at != std::string::npos;
       at = text.find("\n#", at + 1)) {
    text.insert(at + 2, 20, '0');
  }
  // It may be refused, where what looked like a time was a vector's code.
  const Waveform padded = read_waveform(scratch_file("case.vcd", text));
  require(padded.refusal || same_changes(plain, padded), "leading zeros change no time");
}

}  // namespace

void fuzz_vcd(Case& input) {
  const std::string_view text = input.text();
  const Waveform plain = read_waveform(
      scratch_file(text.starts_with("camsim-pulses") ? "case.pulses" : "case.vcd", text));
  if (!text.starts_with('$') || text.find('\0') != text.npos) return;
  if (!plain.refusal) check_with_zeros(std::string(text), plain);
  if (input.one_in(32)) check_with_blanks(input, plain);
}

void fuzz_csv(Case& input) {
  const Path file = scratch_file("case.csv", input.text());
  const Waveform bare = read_waveform(file);
  // The highest rate, since a lower one than the file's own could make it too long.
  const Waveform told = read_waveform(file, {1e12, wave::Threshold{1, 2}});
  require(bare.refusal || !told.refusal, "a rate and a threshold do no harm",
          told.refusal.value_or(""));
}

}  // namespace camsim::fuzz
