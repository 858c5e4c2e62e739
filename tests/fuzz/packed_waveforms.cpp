// The readers of packed files: gzip, sigrok's and DSView's sessions, and FST. Checksums would stop
// most changed inputs at the door, so one that is not packed already is packed here.
#include <zip.h>
#include <zlib.h>

#include <algorithm>

#include "sim/base/text.hpp"
#include "tests/fuzz/support/waveforms.hpp"

namespace camsim::fuzz {
namespace {

Path gzipped(std::string_view text) {
  Path path = scratch_folder() / "case.vcd.gz";
  gzFile file = gzopen(path.c_str(), "wb1");
  gzwrite(file, text.data(), text.size());
  gzclose(file);
  return path;
}

Path wrapped_fst(std::string_view bytes) {
  const std::string packed = read_file(gzipped(bytes));
  std::string start = "\xFE";
  for (const std::uint64_t size : {16 + packed.size(), bytes.size()}) {
    for (int shift = 56; shift >= 0; shift -= 8) start += static_cast<char>(size >> shift);
  }
  return scratch_file("case.fst", start + packed);
}

/// Each '~' starts an entry: its name, a newline, and its bytes.
Path zipped(std::string_view text) {
  Path path = scratch_file("case.sr", "");
  zip_t* archive = zip_open(path.c_str(), ZIP_TRUNCATE, nullptr);
  const std::vector<std::string> entries = split(text, "~");
  for (const std::string_view entry : entries) {
    const std::string name(entry.substr(0, entry.find('\n')));
    const std::string_view bytes = entry.substr(std::min(name.size() + 1, entry.size()));
    zip_source_t* source = zip_source_buffer(archive, bytes.data(), bytes.size(), 0);
    const zip_int64_t index = zip_file_add(archive, name.c_str(), source, 0);
    index < 0 ? zip_source_free(source)
              : void(zip_set_file_compression(archive, index, ZIP_CM_STORE, 0));
  }
  if (zip_close(archive) != 0) zip_discard(archive);
  return exists(path) ? path : scratch_file("case.sr", "");
}

}  // namespace

void fuzz_gzip(Case& input) {
  const std::string_view text = input.text();
  if (!text.starts_with('$')) return void(read_waveform(scratch_file("case.vcd.gz", text)));
  const Waveform plain = read_waveform(scratch_file("case.vcd", text));
  const Waveform packed = read_waveform(gzipped(text));
  require(plain.refusal.has_value() == packed.refusal.has_value() && same_changes(plain, packed),
          "packing changes nothing");

  std::string cut = read_file(gzipped(text));
  cut.resize(input.draws().below(cut.size()));
  require(read_waveform(scratch_file("case.vcd.gz", cut)).refusal.has_value(),
          "a packed file that is cut short is refused");
}

void fuzz_sigrok(Case& input) {
  const std::string_view text = input.text();
  const Path file = text.starts_with("PK") ? scratch_file("case.sr", text) : zipped(text);
  read_waveform(file, input.one_in(2) ? wave::ReadOptions{1e6, {{1, 2}}} : wave::ReadOptions{},
                false);
}

void fuzz_dsview(Case& input) {
  const std::string_view text = input.text();
  const Path file = text.starts_with("PK") ? scratch_file("case.dsl", text) : zipped(text);
  const Waveform stated = read_waveform(file, {}, false);
  const Waveform told = read_waveform(file, {1e12}, false);
  const auto wires_of = [](const Waveform& waveform) {
    std::vector<int> wires(waveform.changes.size());
    std::ranges::transform(waveform.changes, wires.begin(), &wave::Change::wire);
    return wires;
  };
  require(stated.refusal || (!told.refusal && wires_of(stated) == wires_of(told)),
          "another rate changes only the times", told.refusal.value_or(""));
}

void fuzz_fst(Case& input) {
  const std::string_view bytes = input.text();
  const Waveform plain = read_waveform(scratch_file("case.fst", bytes), {}, false);
  if (plain.refusal || !bytes.starts_with('\0')) return;

  const Waveform wrapped = read_waveform(wrapped_fst(bytes), {}, false);
  require(!wrapped.refusal && same_changes(plain, wrapped), "a wrapper changes nothing");

  const Path cut = scratch_file("case.fst", bytes.substr(0, input.draws().below(bytes.size())));
  const Waveform shorter = read_waveform(cut, {}, false);
  require(shorter.refusal || shorter.has_omissions || same_changes(plain, shorter),
          "a file that is cut short does not pass for a shorter one");
}

}  // namespace camsim::fuzz
