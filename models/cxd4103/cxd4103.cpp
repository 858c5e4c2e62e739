#include "models/cxd4103/cxd4103.hpp"

#include <utility>

#include "models/common/report.hpp"

namespace camsim {
namespace {
constexpr Rule torn_write{"cxd4103.reset-during-write", "let an EEPROM write end before a reset"};
constexpr int boot_fields = 10;
constexpr int timeout_fields = 15;
}  // namespace

Cxd4103::Cxd4103(const sc_module_name& name, Constants& constants)
    : Module(name), firmware_(*this, constants) {
  serial_.uart.rx(SI);
  serial_.uart.tx(SO);
  eeprom_.XCS(CSROM);
  eeprom_.SK(CASCK);
  eeprom_.DI(CASO);
  eeprom_.DO(CASI);

  cpu_ = thread([this] { run_cpu(); });
  on({XRST.neg()}, [this] {
    if (firmware_.store().unfinished()) report_misuse(torn_write, "the write was cut short");
    if (now() > 0s) cpu_.reset();
  });
  on({field_due_}, [this] { begin_field(); });
}

cxd4103::PortLevels Cxd4103::port_levels() const {
  cxd4103::PortLevels levels;
  for (std::size_t n = 0; n < P.size(); ++n) levels[n] = P[n].read();
  return levels;
}

void Cxd4103::run_cpu() {
  boot();
  for (;;) {
    if (const cxd4103::Packet* packet = serial_.next_packet()) {
      answer(*packet);
    } else if (firmware_.store().has_words_to_write()) {
      firmware_.store().write_next_word();
    } else {
      wait(serial_.packet_arrived() | field_due_);
      wait(sc_core::SC_ZERO_TIME);
    }
  }
}

void Cxd4103::boot() {
  ready_ = false;
  field_due_.cancel();
  serial_.fall_silent();
  eeprom_.release();
  firmware_.reset(port_levels());
  if (!XRST.read()) wait(XRST.posedge_event());

  const Time start = now();
  firmware_.reset(port_levels());
  field_ = 0;
  mode_ = &firmware_.mode();
  fields_ = Clock(mode_->raster().field_rate(), start);
  field_due_.notify(to_kernel(fields_.time_of(1) - start));
  firmware_.boot(port_levels());

  const Raster raster = firmware_.mode().raster();
  serial_.select_baud(firmware_.parameters().is("BPSSEL") ? 19200 : 9600);
  sleep_for(start + raster.fields(boot_fields) - now());
  serial_.listen(raster.fields(timeout_fields));
  ready_ = true;
}

void Cxd4103::answer(const cxd4103::Packet& packet) {
  // The two lines after VD belong to the firmware's work for the field.
  const Raster raster = mode_->raster();
  const Time free_from = fields_.time_of(field_) + raster.lines(2);
  if (now() < free_from) sleep_for(free_from - now());

  const Time done = now() + cxd4103::Commands::processing_time(packet);
  const Bytes reply = firmware_.commands().execute(packet, now(), raster);
  sleep_for(done - now());
  serial_.answer(reply);
}

void Cxd4103::begin_field() {
  ++field_;
  if (ready_) {
    firmware_.run_field(port_levels());
    serial_.select_baud(firmware_.parameters().is("BPSSEL") ? 19200 : 9600);
  }
  if (std::exchange(mode_, &firmware_.mode()) != mode_) {
    fields_ = Clock(mode_->raster().field_rate(), now(), field_);
  }
  field_due_.notify(to_kernel(fields_.time_of(field_ + 1) - now()));
}

}  // namespace camsim
