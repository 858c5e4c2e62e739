// Usage: bench_verilator LINES, or bench_verilator_vcd or bench_verilator_fst LINES FILE
// Runs the Verilog reference at 1/10000 s from a bare loop, and prints how often HD rose.
#include <Vcxd1261.h>
#if WRITES_VCD
#include <verilated_vcd_c.h>
using Trace = VerilatedVcdC;
#elif WRITES_FST
#include <verilated_fst_c.h>
using Trace = VerilatedFstC;
#endif
#define WRITES_FILE (WRITES_VCD + WRITES_FST)

#include <cstdint>
#include <cstdio>
#include <cstdlib>

int main(int argc, char* argv[]) {
  if (argc != 2 + WRITES_FILE) return 2;
  const std::uint64_t quarters = std::strtoull(argv[1], nullptr, 10) * 910 * 4;

  Vcxd1261 chip;
  chip.CKIN = chip.D1 = chip.D2 = chip.EXT = chip.HTSG = chip.ED0 = chip.ED1 = chip.ED2 = 0;
  chip.ENB = chip.PS = chip.TRIG = chip.HR = chip.VR = 1;
#if WRITES_FILE
  // A quarter clock is 1100/63 ns.
  const auto nanoseconds = [](std::uint64_t quarter) { return (quarter * 1100 + 31) / 63; };
  Verilated::traceEverOn(true);
  Trace trace;
  chip.trace(&trace, 1);
  trace.open(argv[2]);
#endif
  chip.eval();

  long hd_rises = 0;
  for (std::uint64_t quarter = 0; quarter < quarters; ++quarter) {
    const bool hd_was_low = chip.HD == 0;
    chip.CKIN = quarter % 2 == 0;
    chip.eval();
    hd_rises += hd_was_low && chip.HD != 0;
#if WRITES_FILE
    trace.dump(nanoseconds(quarter));
#endif
  }
#if WRITES_FILE
  trace.dump(nanoseconds(quarters));
  trace.close();
#endif
  chip.final();
  std::printf("%ld\n", hd_rises);
}
