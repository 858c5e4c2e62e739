#include "tests/fuzz/support/rigs.hpp"

#include <memory>
#include <utility>

#include "models/cxd4103/timing/outputs.hpp"
#include "models/imaging/sensor/colour_timing.hpp"
#include "models/mcb100/outputs.hpp"

namespace camsim::fuzz {
namespace {
constexpr int rig_smear_ppm = 50;
}

std::uint16_t Ss11xRig::read_word(int address) {
  return static_cast<std::uint16_t>(cells.image().at(2 * address) << 8 |
                                    cells.image().at(2 * address + 1));
}

void Ss11xRig::write_word(int address, std::uint16_t word) {
  require(address >= 0 && 2 * address < std::ssize(cells.image()), "writes stay in the EEPROM");
  cells.write(2 * address, static_cast<Byte>(word >> 8));
  cells.write(2 * address + 1, static_cast<Byte>(word));
}

const DriveTiming& Ss11xRig::timing() {
  if (std::exchange(timed_mode_, &firmware.mode()) != &firmware.mode())
    timing_ = drive_timing(firmware.mode(), constants_);
  return timing_;
}

void Ss11xRig::power_on() {
  firmware.reset(ports);
  firmware.boot(firmware.store().read_image(), ports);
}

Bytes Ss11xRig::execute(const cxd4103::Packet& packet) {
  Bytes reply = firmware.commands().execute(packet, time, firmware.mode().raster());
  time += cxd4103::Commands::processing_time(packet);
  return reply;
}

void Ss11xRig::field(const imaging::FieldStatistics& seen,
                     std::span<const cxd4103::Suspect> suspects) {
  time += firmware.mode().raster().fields(1);
  firmware.run_field({ports, timing(), seen, suspects, ports[0]});
  firmware.port_drivers().drive_outputs(ports, firmware.parameters());
  finish_storing();
}

void Ss11xRig::finish_storing() {
  while (firmware.store().has_words_to_write()) firmware.store().write_next_word();
}

void Ss11xRig::film(Draws draws) {
  using namespace cxd4103;
  const Mode& mode = firmware.mode();
  Studio studio(draws);
  const FrameSchedule schedule(timing());
  const imaging::CcdPhysics physics(constants_, rig_smear_ppm);
  ShutterTimer timer(schedule, studio.time);
  PicturePath picture(
      {firmware.parameters(), firmware.hidden(), physics, studio.world, studio.video}, mode,
      schedule, studio.time);
  Outputs outputs(firmware.parameters());
  outputs.timer = &timer;
  outputs.picture = &picture;
  for (int n = 0; n < Studio::fields && &firmware.mode() == &mode; ++n) {
    timer.set_exposure(firmware.hidden().exposure);
    studio.play(outputs, picture.camera(), studio.time + mode.raster().lines(draws.below(250)));
    studio.probe(outputs);
    studio.play(outputs, picture.camera(), timer.next_field());
    timer.begin_field();
    field(picture.camera().detector().statistics(), picture.suspects());
  }
}

Mcb100Rig::Mcb100Rig(Constants corrections) : constants_(std::move(corrections)) {
  cells.load(mcb100::eeprom_image(controller.parameters()));
}

void Mcb100Rig::power_on() {
  controller.reset();
  for (int n = 0; n < 8 && !controller.link().listening(); ++n) field({});
  require(controller.link().listening(), "the MCB100 listens from its eighth field");
}

void Mcb100Rig::field(const imaging::FieldStatistics& seen) {
  time += mcb100::raster.fields(1);
  controller.begin_field(seen, time);
}

void Mcb100Rig::film(Draws draws) {
  using namespace mcb100;
  Studio studio(draws);
  const Specimen specimen(constants_);
  const imaging::CcdType sensor = ccd_type(constants_);
  const FrameSchedule schedule(drive_timing(constants_));
  Outputs outputs(schedule, controller.delivered(), constants_);
  outputs.start(studio.time);
  PicturePath picture({controller.delivered(), controller.suppression(), specimen, sensor,
                       studio.world, studio.video, PictureFigures(constants_)},
                      schedule, studio.time);
  for (int n = 0; n < Studio::fields; ++n) {
    studio.probe(outputs);
    studio.play(outputs, picture.camera(), outputs.next_field());
    field(picture.camera().detector().statistics());
    outputs.begin_field();
  }
}

CcbEx37Rig::CcbEx37Rig(Constants corrections)
    : constants_(std::move(corrections)),
      timing_(imaging::fit_colour_timing("ntsc", eia, {315'000'000, 22}, 910, imaging::icx038,
                                         constants_)) {}

Bytes CcbEx37Rig::field(const imaging::FieldStatistics& seen,
                        const std::vector<ccb_ex37::Packet>& requests) {
  time += timing_.raster().fields(1);
  Bytes answers = firmware->answer(time, requests, heard);
  exposure_ = firmware->control(time, timing_, &seen);
  return answers;
}

void CcbEx37Rig::film(Draws draws) {
  using namespace imaging;
  Studio studio(draws);
  const LensView view = lens_.view(2.5, ccb_ex37::Lens::open_f_number);
  studio.world.optics = [&view](std::unique_ptr<Scene> scene, const Canvas& canvas) {
    return through_lens(std::move(scene), canvas, view);
  };
  const FrameSchedule schedule(timing_);
  ccb_ex37::SyncControl sync(registers_);
  ccb_ex37::PictureControl picture({figures_, registers_, *firmware, sync}, eia);
  ShutterTimer timer(schedule, studio.time);
  ColourCamera camera(schedule, {icx038, &complementary, CcdPhysics(constants_, rig_smear_ppm)},
                      studio.time, studio.world, picture, studio.video);
  for (int n = 0; n < Studio::fields; ++n) {
    timer.set_exposure(exposure_);
    studio.play(timer, camera, timer.next_field());
    timer.begin_field();
    field(camera.detector().statistics(), {});
    sync.steer(studio.time, timing_.raster());
  }
}

}  // namespace camsim::fuzz
