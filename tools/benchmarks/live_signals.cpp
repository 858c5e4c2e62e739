// Usage: bench_live_signals LINES
// Runs the CXD1261 at 1/10000 s with its 17 line-rate pins bound, and prints how often HD rose.
#include <fmt/core.h>

#include <array>
#include <string>

#include "models/cxd1261/cxd1261.hpp"

namespace camsim {
namespace {

class LiveBench : public Module {
 public:
  explicit LiveBench(const sc_module_name& name) : Module(name) {
    Cxd1261& c = chip;
    auto signal = signals_.begin();
    for (OutputPin* pin :
         {&c.HD, &c.VD, &c.FLD, &c.SYNC, &c.CBLK, &c.XV1, &c.XV2, &c.XV3, &c.XV4, &c.XSG1, &c.XSG2,
          &c.XSUB, &c.CLP1, &c.CLP2, &c.CLP3, &c.CLP4, &c.PBLK}) {
      pin->bind(*signal++);
    }
    for (InputPin* pin : {&c.ED0, &c.ED1, &c.ED2}) pin->bind(low_);
    on("count_lines", {signals_[0].posedge_event()}, [this] { ++hd_rises; });
  }

  Cxd1261 chip{"chip"};
  long hd_rises = 0;

 private:
  std::array<sc_core::sc_signal<bool>, 17> signals_;
  sc_core::sc_signal<bool> low_;
};

}  // namespace
}  // namespace camsim

int sc_main(int argc, char* argv[]) {
  if (argc != 2) return 2;
  camsim::LiveBench bench("bench");
  const camsim::Raster raster = bench.chip.generator().timing().raster();
  sc_core::sc_start(camsim::to_kernel(raster.lines(std::stol(argv[1]))));
  fmt::print("{}\n", bench.hd_rises);
  return 0;
}
