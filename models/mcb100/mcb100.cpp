#include "models/mcb100/mcb100.hpp"

#include "models/mcb100/corrections.hpp"

namespace camsim {

Mcb100::Mcb100(const sc_module_name& name, Constants& constants, std::uint64_t seed)
    : Chip(name),
      controller_(cells_, constants),
      specimen_(constants),
      figures_(constants),
      sensor_(mcb100::ccd_type(constants)),
      schedule_(mcb100::drive_timing(constants)),
      world_({.lux = 2000, .kelvin = 3200, .f_number = 2.8}, imaging::ccd_wavelengths, seed),
      outputs_(schedule_, controller_.delivered(), constants) {
  cells_.load(mcb100::eeprom_image(parameters()));
  player_.connect(drive::HD, HD);
  player_.connect(mcb100::vd_pin, VD);
  player_.connect(drive::SYNC, SYNC);
  player_.connect(drive::XSG1, XSG1);
  player_.connect(drive::XSUB, XSUB);

  const auto take = [this](Byte byte, bool framed) { return take_byte(byte, framed); };
  if (mcb100::OldBehaviour(constants).reply_lags) {
    lagging_port_.emplace("port", SI, SO, take);
  } else {
    port_.emplace("port", SI, SO);
    port_->on_start = [this] { return begin_byte(); };
    port_->on_receive = take;
  }

  at_start_and_on("switch_power", {POWER}, [this] { player_.change([this] { switch_power(); }); });
  on("begin_field", {field_due_}, [this] { player_.change([this] { begin_field(); }); });
}

void Mcb100::set_parameter(Bits bits, int value) {
  player_.change([&] { controller_.set_everywhere(bits, value); });
}

double Mcb100::exposure_seconds() {
  player_.catch_up();
  return outputs_.exposure_seconds();
}

double Mcb100::ccd_volts() {
  player_.catch_up();
  return picture_ ? picture_->levels().ccdout : 0;
}

double Mcb100::shout_volts() {
  player_.catch_up();
  return picture_ ? picture_->levels().shout : 0;
}

double Mcb100::substrate_volts() const {
  return picture_ ? mcb100::Specimen::vsub_volts(controller_.delivered()) : 0;
}

mcb100::CableLevels Mcb100::cable_levels() {
  if (!picture_) return {};
  if (!meter_) meter_.emplace(schedule_);
  return meter_->measure(specimen_, controller_.delivered());
}

void Mcb100::switch_power() {
  stop_pictures();
  picture_.reset();
  outputs_.stop();
  field_due_.cancel();
  if (lagging_port_) lagging_port_->discard();
  controller_.reset();
  if (!POWER.read()) return;

  outputs_.start(now());
  picture_.emplace(mcb100::PicturePath::Sources{controller_.delivered(), controller_.suppression(),
                                                specimen_, sensor_, world_, video_, figures_},
                   schedule_, now());
  player_.listen(picture_->camera(), imaging::ColourCamera::pins);
  field_due_.notify(to_kernel(outputs_.next_field() - now()));
}

void Mcb100::begin_field() {
  if (!picture_) return;  // The power went at this very moment.
  controller_.begin_field(picture_->camera().detector().statistics(), now());
  outputs_.begin_field();
  field_due_.notify(to_kernel(outputs_.next_field() - now()));
}

std::optional<Byte> Mcb100::begin_byte() {
  if (!picture_) return std::nullopt;
  player_.catch_up();
  return controller_.offer(outputs_.prohibited(), now());
}

std::optional<Byte> Mcb100::take_byte(Byte byte, bool framed) {
  if (!picture_) return std::nullopt;
  player_.catch_up();
  return controller_.exchange(byte, framed, outputs_.prohibited(), now());
}

}  // namespace camsim
