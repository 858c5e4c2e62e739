#include "sim/base/error.hpp"
#include "sim/wave/diff/diff.hpp"
#include "sim/wave/writers/writer.hpp"
#include "tests/support/bench.hpp"

using namespace camsim;
using test::file_with;

namespace {

/// "0:1 5:0": each time in nanoseconds, and the level from then on.
std::string edges_in(const Path& path, const std::string& pin) {
  const auto reader = wave::open_waveform(path);
  std::vector<std::string> seen;
  wave::Edges edges(*reader, {reader->at(pin).wire});
  for (; edges.peek() != nullptr; edges.pop()) {
    seen.push_back(fmt::format("{}:{}", edges.peek()->at / 1ns,
                               "01xz"[static_cast<int>(edges.peek()->level)]));
  }
  return join(seen, " ");
}

Path one_pin(const std::string& name, const std::string& body) {
  return file_with(
      name, "$timescale 1ns $end $var wire 1 ! P $end $enddefinitions $end\n" + body + " #1000\n");
}

std::string difference(const std::string& a, const std::string& b,
                       const wave::DiffOptions& options = {}) {
  const auto lines = wave::diff(one_pin("a.vcd", a), one_pin("b.vcd", b), options).describe();
  return lines.empty() ? "" : join({lines.begin() + 1, lines.end()}, " / ");
}

}  // namespace

TEST_CASE("VCD: scopes, vectors, aliases, x and z, and several changes on a line") {
  const Path path = file_with(
      "all.vcd",
      "$date x $end\r\n$timescale\r\n 100 ps\r\n$end $scope module top $end\r\n"
      "$var wire 1 ! a $end $var reg 4 #$% d [3:0] $end $var real 64 r v $end\r\n"
      "$scope module sub $end $var wire 1 ! b $end $var wire 1 0 a $end\r\n"
      "$var wire 2 \" up [0:1] $end $upscope $end $upscope $end $enddefinitions $end\r\n"
      "#0 $dumpvars x! bz #$% r0.5 r 10 b10 \" $end\r\n#10 1! b10 #$% $comment 0! $end\r\n"
      "#20 0! 1! Z0\r\n#30 $dumpoff x! $end\r\n");
  CHECK(edges_in(path, "A") == "1:1 3:x");
  CHECK(edges_in(path, "b") == "1:1 3:x");
  CHECK(edges_in(path, "sub.a") == "0:1 2:z");
  CHECK(edges_in(path, "D1") == "0:z 1:1");
  CHECK(edges_in(path, "d[3]") == "0:z 1:0");
  CHECK(edges_in(path, "up0") == "0:1");
}

TEST_CASE("pulses of no width are counted apart from the edges") {
  const Path path = one_pin("glitches.vcd",
                            "#0 0! 1! #10 0! 1! #20 x! 0! #30 1! 0! 1! #40 0! 1! 0! 1! #50 z! 1!");
  CHECK(edges_in(path, "P") == "0:1 20:0 30:1");
  const auto reader = wave::open_waveform(path);
  wave::Edges edges(*reader, {reader->at("P").wire, -1});
  edges.count_glitches_within(11ns, 40ns);
  edges.for_each([](const wave::Edge&) {});
  CHECK(edges.glitches(0).count == 3);
  CHECK(edges.glitches(0).first == 30ns);
  CHECK(edges.glitches(1).count == 0);
}

TEST_CASE("VCD: damage is named with its line") {
  const std::string head = "$timescale 1ns $end\n$var wire 1 ! P $end\n$enddefinitions $end\n";
  const auto read = [](const std::string& text) { edges_in(file_with("bad.vcd", text), "P"); };
  for (const std::string& text : {head.substr(0, 30), head + "#100\n1", head + "#100\n1!\n#1",
                                  head + "$dumpvars\n1!\n", head + "b1\n"}) {
    CHECK_THROWS_WITH(read(text), Mentions("truncated"));
  }
  CHECK_THROWS_WITH(read(head + "#5\n#4\n"), Mentions("bad.vcd:5: time goes backwards"));
  CHECK_THROWS_WITH(read(head + "1?\n"), Mentions("bad.vcd:4: no $var has the code '?'"));
  CHECK_THROWS_WITH(read(head + std::string(1 << 19, '1')), Mentions("longer than"));
}

TEST_CASE("diff tells shifts, missing and extra pulses and wrong levels apart") {
  const std::string two = "#0 1! #10 0! #20 1! #110 0! #120 1!";
  CHECK(difference(two, two).empty());
  CHECK(difference(two, "#0 1! #10 0! #23 1! #110 0! #123 1!") ==
        "P rises 3 ns late from 20 ns; 2 times");
  CHECK(difference(two, "#0 1! #8 0! #20 1! #110 0! #120 1!") ==
        "P falls 2 ns early at 8 ns; once");
  CHECK(difference(two, "#0 1! #10 0! #20 1!") == "P lacks a low pulse of 10 ns at 110 ns; once");
  CHECK(difference(two, two + " #200 0! #201 1!", {Duration("5 ns")}) ==
        "P has an extra low pulse of 1 ns at 200 ns; once");
  CHECK(difference("#0 1!", "#0 0!") == "P is wrongly low at 0 s; once");
  CHECK(difference("#0 1!", "#0 x!") == "P is wrongly x at 0 s; once");
  CHECK(difference("#0 1!", "#0 1! #999 0!") == "P is wrongly low at 999 ns; once");
  CHECK(difference(two, "#0 1! #12 0! #18 1! #110 0! #122 1!", {Duration("2 ns")}).empty());
  CHECK(difference(two, "#0 0! #7 1! #310 0! #320 1! #410 0! #420 1!", {.align = "P"}).empty());
}

TEST_CASE("every format gives back what was written, and diff sees any one change") {
  holds("for any three pins", [] {
    std::vector<Sample> samples{{{}, *rc::gen::inRange<PinMask>(0, 8)}};
    const int regular = *rc::gen::inRange(1, 4);
    for (const int step : *rc::gen::container<std::vector<int>>(rc::gen::inRange(0, 800))) {
      samples.push_back(
          {samples.back().at + 1ns * (step / 8 % regular + 1), static_cast<PinMask>(step % 8)});
    }
    const auto write = [&](const std::string& name) {
      Path path = file_with(name, "");
      const auto writer =
          wave::create_waveform(path, {"t", {{"A", 0}, {"B", 1}, {"C", 2}}, {}, 1ns, 14318181.8});
      writer->take(samples);
      writer->finish(samples.back().at + 5ns);
      return path;
    };
    const Path vcd = write("a.vcd");
    const wave::DiffOptions close{Duration("20 ps")};
    RC_ASSERT(wave::diff(vcd, write("b.pulses"), close).same());
    RC_ASSERT(wave::diff(vcd, write("b.fst"), close).same());
    samples[*rc::gen::inRange<std::size_t>(0, samples.size())].levels ^= 2;
    const wave::DiffResult changed = wave::diff(vcd, write("c.vcd"), {});
    RC_ASSERT(changed.differing.size() == 1U && changed.differing[0].name == "B");
  });
}

TEST_CASE("a damaged waveform file is read or refused") {
  const std::pair<std::string, std::string> samples[] = {
      {"x.vcd",
       "$timescale 1ns $end $scope module t $end $var wire 2 ! P [1:0] $end $enddefinitions $end "
       "#0 b1 ! #5 b10 !\n"},
      {"x.csv", "; Samplerate: 1 MHz\nTime,P0\n0,1\n1,0\n"},
      {"x.pulses",
       "camsim-pulses 1\nclock 100\nlength 90\nP0 starts low\n at 1 for 2 every 5 times 3\nend\n"}};
  holds("whatever byte changes", [&](char byte) {
    auto [name, text] = samples[*rc::gen::inRange(0, 3)];
    text[*rc::gen::inRange<std::size_t>(0, text.size())] = byte;
    try {
      edges_in(file_with(name, text), "P0");
    } catch (const InputError& error) {
      RC_ASSERT(std::string(error.what()).find(name) != std::string::npos);
    }
  });
}
