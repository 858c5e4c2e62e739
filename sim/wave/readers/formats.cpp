// Chooses a file's reader, and names the formats that have none.
#include "sim/base/error.hpp"
#include "sim/wave/readers/csv_reader.hpp"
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
    {"ila", "Vivado's .ila", "write it with 'write_hw_ila_data -csv_file OUT.csv'"},
    {"stp", "SignalTap's .stp", "export it from SignalTap as CSV or VCD"}};

/// The extension that the file should have. Icarus, for one, writes FST to dump.vcd.
std::string format_of(const Path& path) {
  std::string extension = extension_of(path);
  if (extension == "gz") extension = extension_of(path.stem());
  std::error_code missing;
  if (path == "-" || !is_regular_file(path, missing)) return extension;  // A pipe is read once.
  std::string start;
  InputFile(path, InputFile::Content::binary).read(start, 16);
  if (start.starts_with("\0\0\0\0\0\0\0\x01\x49"sv) || start.starts_with("\xFE\0\0\0"sv))
    return "fst";
  if (start.starts_with("GHDLwave")) return "ghw";
  if (start.starts_with("PK\3\4") && extension != "sal" && extension != "ila") return "sr";
  return extension;
}

}  // namespace

std::unique_ptr<Reader> open_waveform(const Path& path, const ReadOptions& options) {
  const std::string format = format_of(path);
  if (format == "fst") return open_fst(path);
  if (format == "pulses") return open_pulses(path);
  if (format == "csv" || format == "tsv") return open_csv(path, options);
  if (format == "sr") return open_sigrok(path, options);
  for (const auto& [extension, name, remedy] : foreign_formats) {
    if (format == extension) fail("{}: camsim does not read {}; {}", path.string(), name, remedy);
  }
  return std::make_unique<VcdReader>(path);
}

}  // namespace camsim::wave
