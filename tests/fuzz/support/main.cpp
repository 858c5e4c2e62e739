// Hands inputs to the target that CAMSIM_FUZZ_TARGET names: libFuzzer's, or else those in the files
// and folders on the command line.
#include <csignal>
#include <cstdlib>
#include <map>
#include <set>

#include "models/common/rules.hpp"
#include "models/common/traffic.hpp"
#include "sim/base/log.hpp"
#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"
#include "sim/base/text_lines.hpp"
#include "tests/fuzz/support/case.hpp"

namespace camsim::fuzz {
namespace {

class ChosenTarget {
 public:
  ChosenTarget() {
    const std::map<std::string, void (*)(Case&)> targets{
        {"ss11x", fuzz_ss11x},       {"mcb100", fuzz_mcb100},   {"ccb-ex37", fuzz_ccb_ex37},
        {"i2c", fuzz_i2c},           {"vcd", fuzz_vcd},         {"eeprom", fuzz_eeprom},
        {"scenario", fuzz_scenario}, {"control", fuzz_control}, {"csv", fuzz_csv},
        {"gzip", fuzz_gzip},         {"sigrok", fuzz_sigrok},   {"fst", fuzz_fst},
        {"dsview", fuzz_dsview},     {"png", fuzz_png},         {"jpeg", fuzz_jpeg},
        {"bitmap", fuzz_bitmap},     {"y4m", fuzz_y4m},         {"nodes", fuzz_nodes},
        {"rfc2217", fuzz_rfc2217},   {"rules", fuzz_rules},     {"coverage", fuzz_coverage},
        {"capture", fuzz_capture},   {"sensor", fuzz_sensor},   {"spectrum", fuzz_spectrum}};
    const char* choice = std::getenv("CAMSIM_FUZZ_TARGET");
    const std::vector<std::string> parts = split(choice != nullptr ? choice : "", "/");
    if (parts.empty() || !targets.contains(parts[0])) {
      fmt::print(stderr, "set CAMSIM_FUZZ_TARGET to a line of tests/fuzz/targets.txt\n");
      std::exit(2);
    }
    target_ = targets.at(parts[0]);
    board_ = parts.size() > 1 ? parts[1] : "ss11x";
    set_log_level(LogLevel::error);
    set_report_handler([this](const Report& report) {
      require(!report.text.empty(), "a report says something");
      concerned_.assign(bytes_concerned().begin(), bytes_concerned().end());
    });
  }

  void run(ByteView bytes, bool kept) const {
    Case input(bytes, board_, kept);
    target_(input);
  }

 private:
  void (*target_)(Case&) = nullptr;
  std::string board_;
  Bytes concerned_;  // Copied, so that ASan sees whether they are still there.
  // The chips decode their traffic only while somebody listens.
  TrafficListener listener_{[](const Exchange& /*exchange*/) {}};
};

void run_case(ByteView bytes, bool kept) {
  static ChosenTarget target;
  target.run(bytes, kept);
}

}  // namespace
}  // namespace camsim::fuzz

// SystemC's library wants one, though its own main never runs.
extern "C" int sc_main(int /*argc*/, char* /*argv*/[]) { return 1; }

#ifdef CAMSIM_LIBFUZZER

// libFuzzer's own limit counts the wall clock. This makes a limit on CPU time end it as well.
extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
  std::signal(SIGXCPU, [](int /*signal*/) { std::raise(SIGUSR1); });
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  camsim::fuzz::run_case({data, size}, false);
  return 0;
}

#else

namespace camsim::fuzz {
namespace {

/// A .bytes file spells its input in hexadecimal, with comments.
Bytes read_case(const Path& file) {
  const std::string text = read_file(file);
  if (extension_of(file) != "bytes") return {text.begin(), text.end()};
  Bytes bytes;
  for_each_line(text, file.string(), [&](std::string_view line, int /*number*/) {
    for (const Byte byte : parse_bytes(line.substr(0, line.find('#')))) bytes.push_back(byte);
  });
  return bytes;
}

void replay(const std::vector<Path>& paths) {
  std::set<Path> files;
  for (const Path& path : paths) {
    if (is_directory(path)) {
      files.insert(std::filesystem::directory_iterator(path), {});
    } else {
      files.insert(path);
    }
  }
  std::erase_if(files, [](const Path& file) { return extension_of(file) == "dict"; });
  require(!files.empty(), "there are cases to replay");
  for (const Path& file : files) {
    fmt::print(stderr, "{}\n", file.string());
    run_case(read_case(file), true);
  }
}

}  // namespace
}  // namespace camsim::fuzz

int main(int argc, char* argv[]) {
  try {
    camsim::fuzz::replay({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "an exception escaped: %s\n", error.what());
    return 1;
  }
  return 0;
}

#endif
