// A closed loop: the CXD1261 drives a CCD, whose video goes to a Verilog module, which sets the
// CXD1261's shutter. Usage: shutter_bench [LUX]
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <optional>

#include "Vauto_shutter.h"
#include "models/cxd1261/cxd1261.hpp"
#include "models/imaging/mono_camera.hpp"

namespace {

using namespace camsim;
using namespace camsim::imaging;

class ShutterBench : public Module {
 public:
  ShutterBench(const sc_module_name& name, double lux)
      : Module(name), world_({.lux = lux, .f_number = 5.6}, ccd_wavelengths, 1) {
    // Pins that are left open take their pull resistors' levels, and cost nothing.
    chip_.HD(hd_);
    chip_.VD(vd_);
    chip_.ED0(ed0_);
    chip_.ED1(ed1_);
    chip_.ED2(ed2_);

    design_.hd(hd_);
    design_.vd(vd_);
    design_.video(sample_);
    design_.ed0(ed0_);
    design_.ed1(ed1_);
    design_.ed2(ed2_);

    video_.add(planes_form, 0s, [this](const Picture& picture) { frame_ = picture.y; });
    thread([this] { feed_design(); });
  }

  void report() {
    std::printf("exposure 1/%.0f s, video %u\n", 1 / to_seconds(chip_.generator().exposure()),
                sample_.read());
  }

 private:
  /// Gives the design the middle column of the last whole frame, one pixel in each line.
  void feed_design() {
    const MonoCamera::Setup setup{
        chip_.generator().schedule(), {icx038, &monochrome, CcdPhysics()}, MonoCamera::fast_pins};
    // The CCD takes its pulses in batches, which is far quicker than through signals.
    chip_.outputs().listen(camera_.emplace(setup, world_, video_), setup.pins);
    for (int line = 0;; ++line) {
      wait(hd_.negedge_event());
      chip_.outputs().catch_up();
      if (frame_.height > 0) sample_.write(frame_[line % frame_.height][frame_.width / 2]);
    }
  }

  Wire hd_{"hd"}, vd_{"vd"};
  Wire ed0_{"ed0", true}, ed1_{"ed1", true}, ed2_{"ed2", true};
  sc_core::sc_signal<std::uint32_t> sample_{"sample"};
  Cxd1261 chip_{"chip"};
  Vauto_shutter design_{"design"};
  World world_;
  VideoOutput video_;
  std::optional<MonoCamera> camera_;
  Plane<Byte> frame_;
};

}  // namespace

int sc_main(int argc, char** argv) {
  ShutterBench bench("bench", argc > 1 ? std::atof(argv[1]) : 50'000);
  for (int step = 0; step < 8; ++step) {
    sc_core::sc_start(to_kernel(133ms));
    bench.report();
  }
  return 0;
}
