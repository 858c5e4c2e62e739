#include "models/ccb_ex37/ccb_ex37.hpp"

#include <array>
#include <memory>
#include <utility>

#include "models/imaging/scene/iris_lens.hpp"
#include "models/imaging/sensor/colour_timing.hpp"

namespace camsim {
namespace {

/// Assumed: the 768-pixel CCDs, at their usual clocks.
constexpr struct BlockVariant {
  const char* name;
  const Television* television;
  Frequency clock;
  int line_clocks;
  imaging::CcdGeometry ccd;
} block_variants[] = {{"ntsc", &eia, {315'000'000, 22}, 910, imaging::icx038},
                      {"pal", &ccir, {14'187'500}, 908, imaging::icx039}};

constexpr int block_smear_ppm = 50;

}  // namespace

CcbEx37::CcbEx37(const sc_module_name& name, Constants& constants, std::uint64_t seed)
    : Chip(name),
      figures_(constants),
      registers_(constants),
      physics_(constants, block_smear_ppm),
      world_({.f_number = ccb_ex37::Lens::open_f_number}, imaging::ccd_wavelengths, seed) {
  for (const auto& [prefix, television, clock, line_clocks, ccd] : block_variants) {
    schedules_.emplace_back(
        imaging::fit_colour_timing(prefix, *television, clock, line_clocks, ccd, constants));
  }
  world_.optics = [this](std::unique_ptr<imaging::Scene> scene, const imaging::Canvas& canvas) {
    return through_lens(std::move(scene), canvas, view_);
  };
  int bit = drive::HD;
  for (OutputPin* pin : {&HD, &VD, &FLD, &SYNC, &CBLK}) player_.connect(bit++, *pin);
  port_.uart.rx(RXD);
  port_.uart.tx(serial_out_);
  at_start_and_on("drive_txd", {serial_out_.value_changed_event()},
                  [this] { TXD.write(serial_out_); });

  at_start_and_on("follow_power", {POWER}, [this] { follow_power(); });
  at_start_and_on("show_handshake", {DSR, CTS}, [this] { show_handshake(); });
  on("begin_field", {field_due_}, [this] { begin_field(); });
  on("follow_mains", {AC.neg()}, [this] { sync_.mains_fell(now()); });
  on("follow_ext_vd_rise", {EXT_VD.pos()}, [this] { sync_.vd_rose(now()); });
  on("follow_ext_vd_fall", {EXT_VD.neg()}, [this] {
    if (sync_.vd_fell(now()) && firmware_) player_.change([this] { reset_counters(); });
  });
}

void CcbEx37::set_pal(bool pal) {
  if (std::exchange(pal_, pal) != pal && firmware_) follow_power();
}

void CcbEx37::set_register(Bits bits, int value) {
  player_.change([&] {
    registers_.set(bits, value);
    registers_.make_consistent();
  });
}

Time CcbEx37::exposure() {
  player_.catch_up();
  return pulses_.timer ? pulses_.timer->exposure() : Time();
}

void CcbEx37::follow_power() {
  port_.fall_silent();
  field_ = 0;
  player_.change([this] {
    stop_timing();
    firmware_.reset();
    if (!POWER.read()) return;
    firmware_.emplace(figures_, registers_, lens_, cells_);
    start_timing();
  });
  show_handshake();
}

void CcbEx37::stop_timing() {
  stop_pictures();
  camera_.reset();
  pulses_.timer.reset();
  field_due_.cancel();
}

const imaging::CcdGeometry& CcbEx37::ccd() const { return block_variants[pal_ ? 1 : 0].ccd; }

void CcbEx37::start_timing() {
  stop_timing();
  const BlockVariant& variant = block_variants[pal_ ? 1 : 0];
  pulses_.timer.emplace(schedule(), now());
  picture_.emplace(ccb_ex37::PictureControl::Sources{figures_, registers_, *firmware_, sync_},
                   *variant.television);
  camera_.emplace(schedule(), imaging::CcdType{variant.ccd, &imaging::complementary, physics_},
                  now(), world_, *picture_, video_);
  player_.listen(*camera_, imaging::ColourCamera::pins);
  field_due_.notify(to_kernel(pulses_.timer->next_field() - now()));
}

/// The CCD goes on collecting through the jump.
void CcbEx37::reset_counters() {
  if (ready() && is_high(player_.levels(), drive::VD)) ++field_;  // VD falls.
  const std::array<Time, 2> starts = camera_->photodiodes().exposure_starts();
  const Time last_exposure = pulses_.timer->exposure();
  start_timing();
  camera_->continue_exposures(starts);
  pulses_.timer->continue_exposure(starts[0], last_exposure);
}

void CcbEx37::begin_field() {
  ++field_;
  player_.change([this] {
    ShutterTimer& timer = *pulses_.timer;
    timer.begin_field();
    serve_host();
    // The first field had next to no exposure.
    timer.set_exposure(firmware_->control(
        now(), timer.timing(), timer.field() > 1 ? &camera_->detector().statistics() : nullptr));
    follow_lens();
    timer.pull_clock(sync_.steer(now(), raster()));
    field_due_.notify(to_kernel(timer.next_field() - now()));
  });
}

void CcbEx37::serve_host() {
  if (field_ >= figures_.boot_fields) port_.listen();
  std::vector<Exchange> exchanges;
  const Bytes answers = firmware_->answer(now(), port_.take_requests(), DSR.read(),
                                          [&](const Exchange& one) { exchanges.push_back(one); });
  if (DSR.read()) {
    port_.send(answers, exchanges);
  } else {
    for (const Exchange& exchange : exchanges) ReplyLog::lose(exchange, {"DTR", "DTR is low"});
  }
  show_handshake();
}

void CcbEx37::show_handshake() {
  const bool connected = ready() && DSR.read();
  DTR.write(connected);
  RTS.write(connected && CTS.read() && !firmware_->dialogue().full());
  port_.hold(!CTS.read());
}

void CcbEx37::follow_lens() {
  view_ = lens_.view(subject_metres, world_.light.lighting().f_number);
  imaging::set_iris(world_.light, now(), lens_.iris_share());
}

}  // namespace camsim
