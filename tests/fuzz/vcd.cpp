// The waveform readers: VCD, and CSV or .pulses for an input that looks like one of those.
#include <algorithm>
#include <memory>
#include <optional>
#include <utility>

#include "sim/base/text.hpp"
#include "sim/wave/readers/reader.hpp"
#include "tests/fuzz/support/case.hpp"

namespace camsim::fuzz {
namespace {

std::string_view waveform_name(std::string_view text) {
  if (text.starts_with("camsim-pulses")) return "case.pulses";
  const std::string_view first_line = text.substr(0, text.find('\n'));
  const bool table = !text.starts_with('$') && first_line.find_first_of(",;\t") != first_line.npos;
  return table ? "case.csv" : "case.vcd";
}

struct Waveform {
  std::vector<wave::Change> changes;
  std::optional<std::string> refusal;
};

void check_signals(const wave::Reader& reader) {
  for (const wave::Signal& signal : reader.signals())
    require(signal.wire >= 0 && signal.wire < reader.wire_count(), "a signal has a wire");
  require(reader.resolution() > Time::zero(), "the resolution is above zero");
  if (reader.signals().empty() || reader.signals().size() > 256) return;
  // It may be ambiguous, but not unknown.
  refusal_of([&] {
    const std::string& path = reader.signals().back().path;
    require(reader.find(path) != nullptr, "a signal is found by its path", path);
  });
}

Waveform read_waveform(const Path& file) {
  // A line of a .pulses file can stand for two thousand million changes.
  constexpr std::size_t enough = 10'000;
  Waveform all;
  all.refusal = refusal_of([&] {
    const std::unique_ptr<wave::Reader> reader = wave::open_waveform(file);
    check_signals(*reader);
    Time last{};
    for (std::vector<wave::Change> batch; all.changes.size() < enough && reader->read(batch);
         batch.clear()) {
      for (const wave::Change& change : batch) {
        require(change.at >= std::exchange(last, change.at), "changes come in the order of time");
        require(change.wire >= 0 && change.wire < reader->wire_count(), "a change has a wire");
        require(change.level <= wave::Level::released, "a change has a level");
        all.changes.push_back(change);
      }
      require(reader->progress() >= 0 && reader->progress() <= 1, "progress goes from 0 to 1");
    }
  });
  if (all.refusal) require_line(*all.refusal, file);
  return all;
}

bool same_changes(const Waveform& a, const Waveform& b) {
  return std::ranges::equal(a.changes, b.changes, [](const auto& one, const auto& other) {
    return one.at == other.at && one.wire == other.wire && one.level == other.level;
  });
}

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
  const Waveform plain = read_waveform(scratch_file(waveform_name(text), text));
  if (!text.starts_with('$') || text.find('\0') != text.npos) return;
  if (!plain.refusal) check_with_zeros(std::string(text), plain);
  if (input.one_in(32)) check_with_blanks(input, plain);
}

}  // namespace camsim::fuzz
