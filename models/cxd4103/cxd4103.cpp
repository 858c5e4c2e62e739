#include "models/cxd4103/cxd4103.hpp"

#include "models/cxd4103/rules.hpp"
#include "models/cxd4103/timing/pixel_clocks.hpp"
#include "models/imaging/sensor/sensing.hpp"

namespace camsim {

using namespace cxd4103;

namespace {

constexpr Time shortest_reset = 500ns;
constexpr unsigned long driven_in_reset = 0xFF;  ///< Of the ports.
constexpr int boot_fields = 10;
constexpr int firmware_lines = 2;  ///< After VD, the host is not served for this long.
constexpr int recent_ccd_smear_ppm = 50;

int baud_of(const Parameters& parameters) { return baud_for(parameters.get("BPSSEL")); }

}  // namespace

Cxd4103::Cxd4103(const sc_module_name& name, Constants& constants, std::uint64_t seed)
    : Chip(name),
      firmware_(*this, constants),
      serial_delays_(Commands::Delays::on_rs232c(constants)),
      physics_(constants, recent_ccd_smear_ppm),
      world_({.f_number = 1.6}, imaging::ccd_wavelengths, seed) {
  for (const Mode& each : modes) schedules_.emplace_back(drive_timing(each, constants));
  connect_pins();

  on("wake_cpu", {serial_.packet_arrived(), microcomputer_.packet_arrived(), field_began_},
     [this] { cpu_woken_.notify(); });
  on("begin_reset", {XRST.neg()}, [this] {
    if (storing()) report_misuse(rule::reset_during_write, "the write was cut short");
    reset_at_ = now();
    if (now() > 0s || timer_) cpu_.reset();
  });
  on("end_reset", {XRST.pos()}, [this] {
    if (reset_at_ > 0s && now() - reset_at_ < shortest_reset)
      report_misuse(rule::reset_width, "XRST was low for " + to_string(now() - reset_at_));
  });
  on("begin_field", {field_due_}, [this] { begin_field(); });
  on("clear_pcomp", {half_field_}, [this] { compare_phases(false); });
  on("follow_s0", {S0.neg()}, [this] {
    if (!parameters().is("S0IN")) return;
    line_lock_.mark(now());
    compare_phases(true);
  });
  std::vector<Trigger> two_way_pins(P.begin(), P.end());
  two_way_pins.emplace_back(S0);
  at_start_and_on("show_ports", two_way_pins, [this] { player_.change([this] { show_ports(); }); });
}

void Cxd4103::connect_pins() {
  int bit = drive::HD;
  for (OutputPin* pin : {&HD, &VD, &FLD, &SYNC, &CBLK, &XV1, &XV2, &XV3, &XV4, &XSG1, &XSG2, &XSUB})
    player_.connect(bit++, *pin);
  bit = drive::H1;
  for (OutputPin* pin : {&H1, &H2, &RG, &XSHP, &XSHD}) player_.connect(bit++, *pin);
  bit = cxd4103::XRS;
  for (OutputPin* pin : {&XRS, &DCK, &S0_OUT, &S1, &S2, &S3, &S4}) player_.connect(bit++, *pin);
  for (int port = 0; port < cxd4103::port_count; ++port) player_.connect(bit++, P_OUT[port]);
  player_.connect(cxd4103::PCOMP, PCOMP);

  eeprom_.XCS(CSROM);
  eeprom_.SK(CASCK);
  eeprom_.DI(CASO);
  eeprom_.DO(CASI);

  // The two host ports share SI and SO.
  serial_.uart.rx(serial_in_);
  serial_.uart.tx(serial_out_);
  microcomputer_.XCS(XCS);
  microcomputer_.SCK(SCK);
  microcomputer_.SI(SI);
  microcomputer_.SO(microcomputer_out_);
  on("follow_si", {SI}, [this] { serial_in_ = SI.read() || host_ != &serial_; });
  at_start_and_on("drive_so",
                  {serial_out_.value_changed_event(), microcomputer_out_.value_changed_event()},
                  [this] { SO.write(host_ == &serial_ ? serial_out_ : microcomputer_out_); });
}

void Cxd4103::set_parameter(Bits bits, int value) {
  player_.change([&] { firmware_.parameters().set(bits, value); });
  parameters_set_.notify(sc_core::SC_ZERO_TIME);
}

const ShutterTimer* Cxd4103::timer() {
  player_.catch_up();
  return outputs_.timer;
}

double Cxd4103::ccd_volts() {
  player_.catch_up();
  const bool clocked = picture_ && PixelClocks(parameters()).drive_the_ccd();
  return clocked ? picture_->camera().ccd_millivolts() / 1000 : 0;
}

PortLevels Cxd4103::port_levels() const {
  PortLevels levels;
  for (std::size_t n = 0; n < P.size(); ++n) levels[n] = P[n].read();
  return levels;
}

/// Table 3.1-2: P0 to P7 are outputs then, at levels that nobody can rely on.
PortLevels Cxd4103::levels_in_reset() const {
  const std::uint64_t unspecified = imaging::hash_of(world_.seed, reset_at_.count());
  return (port_levels().to_ulong() & ~driven_in_reset) | (unspecified & driven_in_reset);
}

bool Cxd4103::reset_drives_ports() const {
  return !XRST.read() && firmware_.choices().drives_ports_in_reset;
}

void Cxd4103::reset_firmware() {
  firmware_.reset(port_levels());
  parameters_set_.notify(sc_core::SC_ZERO_TIME);
  if (firmware_.choices().drives_ports_in_reset) show_ports();
}

void Cxd4103::show_ports() {
  outputs_.ports =
      ready_ ? firmware_.port_drivers().drive_outputs(port_levels(), parameters()) : port_levels();
  if (reset_drives_ports()) outputs_.ports = levels_in_reset();
  outputs_.s0 = S0.read();
}

PinMask Cxd4103::two_way_outputs() {
  // An output is a port whose level does not depend on what the board puts on it.
  const auto shown = [this](PortLevels levels) {
    return ready_ ? firmware_.port_drivers().drive_outputs(levels, parameters()) : levels;
  };
  PortLevels ports = ~(shown({}) ^ shown(~PortLevels()));
  if (reset_drives_ports()) ports = driven_in_reset;
  return ports.to_ulong() << P0 | outputs_.taken_pins();
}

Task<> Cxd4103::run_cpu() {
  co_await boot();
  for (;;) {
    if (const Packet* packet = host_->next_packet()) {
      co_await answer(*packet);
    } else if (firmware_.store().has_words_to_write()) {
      co_await firmware_.store().write_next_word_task();
    } else {
      co_await wait_for(cpu_woken_);
    }
  }
}

Task<> Cxd4103::boot() {
  ready_ = false;
  field_ = 0;
  host_->fall_silent();
  eeprom_.release();
  player_.change([this] {
    stop_timing();
    reset_firmware();
  });
  if (!XRST.read()) co_await wait_for(XRST.posedge_event());

  const Time start = now();
  host_ = SIFSEL.read() ? static_cast<HostPort*>(&serial_) : &microcomputer_;
  microcomputer_.set_selected(!SIFSEL.read());
  player_.change([this] {
    reset_firmware();
    start_timing();
  });
  const Bytes image = co_await firmware_.store().read_image_task();
  player_.change([&] { firmware_.boot(image, port_levels()); });
  parameters_set_.notify(sc_core::SC_ZERO_TIME);

  const Raster raster = mode().raster();
  serial_.select_baud(baud_of(parameters()));
  co_await wait_for(start + raster.fields(boot_fields) - now());
  host_->listen(raster);
  ready_ = true;
}

Task<> Cxd4103::answer(const Packet& packet) {
  const Raster raster = running_mode_->raster();
  const Time free_from = timer_->field_start() + raster.lines(firmware_lines);
  if (now() < free_from) co_await wait_for(free_from - now());

  const Time done =
      now() + Commands::processing_time(
                  packet, host_ == &serial_ ? serial_delays_ : Commands::Delays::documented());
  const Tick field = field_;
  const Announcer describe = [this](const Exchange& exchange) { host_->describe(exchange); };
  const Bytes reply = co_await firmware_.commands().execute_task(packet, now(), raster, describe);
  co_await wait_for(std::max(done - now(), Time{}));
  // Table 10.4-2, which is about this port only: the work for a field interrupts the command.
  if (field_ != field && host_ == &microcomputer_) co_await wait_for(raster.lines(firmware_lines));
  host_->answer(reply);
}

void Cxd4103::stop_timing() {
  stop_pictures();
  outputs_.timer = nullptr;
  outputs_.picture = nullptr;
  picture_.reset();
  timer_.reset();
  field_due_.cancel();
}

void Cxd4103::start_timing() {
  running_mode_ = &mode();
  const FrameSchedule& schedule = schedules_[running_mode_ - modes.data()];
  outputs_.timer = &timer_.emplace(schedule, now());
  outputs_.h_pll.start(running_mode_->raster(), now());
  outputs_.picture =
      &picture_.emplace(PicturePath::Sources{parameters(), firmware_.hidden(), physics_, world_,
                                             video_, firmware_.choices()},
                        *running_mode_, schedule, now());
  player_.listen(picture_->camera(), imaging::ColourCamera::pins);
  field_due_.notify(to_kernel(timer_->next_field() - now()));
}

void Cxd4103::begin_field() {
  ++field_;
  player_.change([this] {
    timer_->begin_field();
    if (ready_) {
      firmware_.run_field({port_levels(), timer_->timing(),
                           picture_->camera().detector().statistics(), picture_->suspects(),
                           line_lock_.has_signal(now())});
      serial_.select_baud(baud_of(parameters()));
      show_ports();
    }
    if (running_mode_ != &mode()) {
      stop_timing();
      return start_timing();
    }
    const Frequency clock = steered_clock();
    timer_->pull_clock(clock);
    picture_->set_pulled_clock(in_line_lock() ? std::optional(clock) : std::nullopt);
    timer_->set_exposure(firmware_.hidden().exposure);
    field_due_.notify(to_kernel(timer_->next_field() - now()));
  });
  microcomputer_.prohibit_until(now() + running_mode_->raster().lines(firmware_lines));
  half_field_.notify(to_kernel((timer_->next_field() - now()) / 2));
  field_began_.notify(sc_core::SC_ZERO_TIME);
}

bool Cxd4103::in_line_lock() { return parameters().is("INTEXT") && parameters().is("HVPLL"); }

Frequency Cxd4103::steered_clock() {
  const Parameters& p = parameters();
  const Raster raster = running_mode_->raster();
  if (outputs_.compares_lines())
    return outputs_.h_pll.steer(raster, timer_->quarters().time_of(4 * timer_->line_start()));
  if (!in_line_lock()) return raster.clock;
  return line_lock_.steer(now(), raster,
                          1.0 * p.get("CTRLSFTVL", "CTRLSFTVM") / raster.lines_per_frame);
}

/// Assumed: S0's fall sets PCOMP and the middle of the field clears it, so its duty is steady
/// exactly when the loop has locked.
void Cxd4103::compare_phases(bool high) {
  const bool level = (high && parameters().is("HVPLL")) != parameters().is("PCMPINV");
  if (level != outputs_.pcomp) player_.change([&] { outputs_.pcomp = level; });
}

}  // namespace camsim
