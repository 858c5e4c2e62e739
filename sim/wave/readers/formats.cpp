// Chooses a file's reader, and names the formats that have none.
#include <algorithm>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/readers/csv_reader.hpp"
#include "sim/wave/readers/dsview_reader.hpp"
#include "sim/wave/readers/fst_reader.hpp"
#include "sim/wave/readers/pulses_reader.hpp"
#include "sim/wave/readers/sigrok_reader.hpp"
#include "sim/wave/readers/vcd_reader.hpp"

namespace camsim::wave {
namespace {

using namespace std::string_view_literals;

struct ForeignFormat {
  std::string_view extension;
  std::string_view name;
  std::string_view remedy;
};

constexpr ForeignFormat foreign_formats[] = {
    {"ghw", "GHDL's GHW", "run the simulation with --fst=OUT.fst or --vcd=OUT.vcd in its place"},
    {"wlf", "ModelSim's and Questa's WLF", "convert it with 'wlf2vcd -o OUT.vcd IN.wlf'"},
    {"fsdb", "Verdi's FSDB", "convert it with 'fsdb2vcd IN.fsdb -o OUT.vcd'"},
    {"vpd", "VCS's VPD", "convert it with 'vpd2vcd IN.vpd OUT.vcd'"},
    {"wdb", "Vivado's WDB", "write a VCD from the simulation, with open_vcd and log_vcd"},
    {"lxt", "GTKWave's LXT", "convert it with 'lxt2vcd IN.lxt > OUT.vcd'"},
    {"lxt2", "GTKWave's LXT2", "convert it with 'lxt2vcd IN.lxt2 > OUT.vcd'"},
    {"vzt", "GTKWave's VZT", "convert it with 'vzt2vcd IN.vzt > OUT.vcd'"},
    {"sal", "Saleae Logic 2's .sal", "export the raw data from Logic 2 as CSV"},
    {"logicdata", "Saleae Logic 1's .logicdata", "export the data from Logic as CSV or VCD"},
    {"psdata", "PicoScope's .psdata", "save it from PicoScope as a CSV or text file"},
    {"wfm", "an oscilloscope's binary .wfm", "save the waveform as CSV"},
    {"isf", "Tektronix's .isf", "save the waveform as CSV"},
    {"ila", "Vivado's .ila", "write it with 'write_hw_ila_data -csv_file OUT.csv'"},
    {"stp", "SignalTap's .stp", "export it from SignalTap as CSV or VCD"}};

/// The first bytes of a file, unpacked if it is gzip. A file that cannot be read gives none, and
/// its reader says why.
std::string start_of(const Path& path, bool as_text) {
  constexpr std::size_t enough = 1 << 14;
  try {
    InputFile file(path, InputFile::Content::text_or_gzip);
    std::string start(as_text ? 0 : enough, '\0');
    as_text ? void(file.read(start, enough)) : start.resize(file.read_some(start.data(), enough));
    return start;
  } catch (const InputError&) {
    return {};
  }
}

/// The extension that the file should have. Icarus, for one, writes FST to dump.vcd.
std::string format_of(const Path& path) {
  std::string extension = extension_of(path);
  if (extension == "gz") extension = extension_of(path.stem());
  std::error_code missing;
  if (path == "-" || !is_regular_file(path, missing)) return extension;  // A pipe is read once.
  const std::string start = start_of(path, false);
  if (start.starts_with("\0\0\0\0\0\0\0\x01\x49"sv) || start.starts_with("\xFE\0\0\0"sv))
    return "fst";
  if (start.starts_with("GHDLwave")) return "ghw";
  if (start.starts_with("PK\3\4") && extension != "sal" && extension != "ila") return "sr";
  if (extension != "txt" && extension != "dat") return extension;
  // These names say nothing of the format. A VCD is known by its keywords.
  const std::vector<std::string> words = split(start_of(path, true), " \t\r\n");
  const bool is_vcd =
      std::ranges::any_of(words, [](auto& word) { return same_name(word, "$end"); }) ||
      (!words.empty() && words[0].starts_with('$'));
  return is_vcd ? "vcd" : "csv";
}

std::unique_ptr<Reader> open_session(const Path& path, const ReadOptions& options) {
  const InputFile readable(path, InputFile::Content::binary);
  return within(path.string(), [&] {
    ZipArchive archive(path);
    if (archive.has("metadata")) return open_sigrok(path, std::move(archive), options);
    if (archive.has("header")) return open_dsview(path, std::move(archive), options);
    fail("this zip archive is not a sigrok session, nor one of DSView; export it as CSV or VCD");
  });
}

}  // namespace

std::unique_ptr<Reader> open_waveform(const Path& path, const ReadOptions& options) {
  const std::string format = format_of(path);
  if (format == "fst") return open_fst(path);
  if (format == "pulses") return open_pulses(path);
  if (format == "csv" || format == "tsv") return open_csv(path, options);
  if (format == "sr" || format == "dsl") return open_session(path, options);
  for (const auto& [extension, name, remedy] : foreign_formats) {
    if (format == extension) fail("{}: camsim does not read {}; {}", path.string(), name, remedy);
  }
  return std::make_unique<VcdReader>(path);
}

}  // namespace camsim::wave
