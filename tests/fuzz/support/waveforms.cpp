#include "tests/fuzz/support/waveforms.hpp"

#include <algorithm>
#include <utility>

namespace camsim::fuzz {
namespace {

bool has_mark_of_a_format(std::string_view bytes) {
  return bytes.starts_with('\0') || bytes.starts_with('\xFE') || bytes.starts_with("PK") ||
         bytes.starts_with("GHDL");
}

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

}  // namespace

Waveform read_waveform(const Path& file, const wave::ReadOptions& options, bool has_lines) {
  // A line of a .pulses file can stand for two thousand million changes.
  constexpr std::size_t enough = 10'000;
  Waveform all;
  all.refusal = refusal_of([&] {
    const std::unique_ptr<wave::Reader> reader = wave::open_waveform(file, options);
    check_signals(*reader);
    for (const wave::Signal& signal : reader->signals()) reader->keep_values(signal.wire);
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
    all.has_omissions = !reader->omissions().empty();
  });
  if (!all.refusal) return all;
  require(all.refusal->starts_with(file.string() + ":"), "an error names its file", *all.refusal);
  // The first bytes can show that it is of another format than its name says.
  const bool is_binary =
      all.refusal->starts_with(file.string() + ": ") && has_mark_of_a_format(read_file(file));
  if (has_lines && !is_binary) require_line(*all.refusal, file);
  return all;
}

bool same_changes(const Waveform& a, const Waveform& b) {
  return std::ranges::equal(a.changes, b.changes, [](const auto& one, const auto& other) {
    return one.at == other.at && one.wire == other.wire && one.level == other.level;
  });
}

}  // namespace camsim::fuzz
