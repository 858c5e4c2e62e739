// Damaged FST files. The whole ones come from vcd2fst, in each of its packings.
#include <cstdlib>

#include "sim/base/error.hpp"
#include "sim/wave/readers/reader.hpp"
#include "tests/support/bench.hpp"

namespace {

std::string fst_from_vcd2fst(const std::string& options) {
  std::string text =
      "$timescale 1ns $end\n$scope module top $end\n$var wire 1 c clk $end\n"
      "$var wire 1 d twin $end\n$var wire 9 v count [8:0] $end\n$var real 64 r level $end\n"
      "$var string 0 s state $end\n$upscope $end\n$enddefinitions $end\n";
  for (int n = 0; n < 100; ++n) {
    text += fmt::format("#{0}\n{1}c\n{1}d\nb{2:b} v\nr{2}.5 r\nsS{1} s\n", n * n, n % 2, n % 5);
  }
  const camsim::Path vcd = camsim::test::file_with("whole.vcd", text);
  const camsim::Path fst = vcd.parent_path() / "whole.fst";
  const std::string command =
      fmt::format("vcd2fst {} '{}' '{}'", options, vcd.string(), fst.string());
  REQUIRE(std::system(command.c_str()) == 0);
  return camsim::read_file(fst);
}

struct FstReading {
  std::string refusal;
  camsim::Time last_change{};
  bool has_omissions = false;
};

FstReading read_fst(const std::string& bytes) {
  FstReading reading;
  try {
    const auto reader = camsim::wave::open_waveform(camsim::test::file_with("x.fst", bytes));
    for (const auto& signal : reader->signals()) reader->keep_values(signal.wire);
    for (std::vector<camsim::wave::Change> changes; reader->read(changes); changes.clear()) {
      if (!changes.empty()) reading.last_change = changes.back().at;
    }
    reading.has_omissions = !reader->omissions().empty();
  } catch (const camsim::InputError& error) {
    reading.refusal = error.what();
  }
  return reading;
}

}  // namespace

TEST_CASE("an FST that is cut short anywhere is refused") {
  const std::string whole = fst_from_vcd2fst(GENERATE("-4", "-F", "-Z", "-c"));
  REQUIRE(read_fst(whole).last_change == std::chrono::nanoseconds(99 * 99));
  for (std::size_t size = 0; size < whole.size(); ++size)
    REQUIRE_THAT(read_fst(whole.substr(0, size)).refusal,
                 Mentions("x.fst: the FST file is truncated"));
}

TEST_CASE("a changed byte does not make an FST a shorter one") {
  const std::string whole = fst_from_vcd2fst(GENERATE("-4", "-F", "-Z", "-c"));
  const camsim::Time last_change = read_fst(whole).last_change;
  holds("whatever byte changes", [&](char byte) {
    constexpr std::size_t timescale = 73;  // Any other is as good.
    const auto place = *rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, whole.size()));
    RC_PRE(place != timescale);
    std::string damaged = whole;
    damaged[place] = byte;
    const FstReading reading = read_fst(damaged);
    if (reading.refusal.empty()) {
      RC_ASSERT(reading.has_omissions || reading.last_change == last_change);
    } else {
      RC_ASSERT(reading.refusal.find("x.fst: ") != std::string::npos);
    }
  });
}
