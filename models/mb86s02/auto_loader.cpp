#include "models/mb86s02/auto_loader.hpp"

#include <fmt/core.h>

#include <functional>

#include "models/common/report.hpp"

namespace camsim::mb86s02 {

AutoLoader::AutoLoader(const sc_module_name& name, Constants& constants)
    : Module(name),
      master_("master",
              constants.assume("auto_load_hertz", 100'000, 10'000, 400'000,
                               "SCL rate while the sensor reads its EEPROM"),
              I2cMaster::Manners::barges_in),
      old_(constants) {
  master_.SCL(SCL);
  master_.SDA(SDA);
  if (old_.auto_load_runs_on) return;
  master_.on_foreign_condition = [this] {
    if (!loading_ || (last_fetch_ && master_.finishing())) return;
    master_.abandon();
    finish({}, "collision with another device's start or stop");
  };
}

void AutoLoader::start(int eeprom_address, Byte version) {
  loading_ = true;
  fetch(eeprom_address, 1, [=, this](ByteView first) {
    if (first[0] != version) {
      return finish(
          {}, fmt::format("its first byte is {:02X}h, and VER is {:02X}h", first[0], version));
    }
    fetch(eeprom_address, register_count, [this](ByteView image) { finish(image, {}); });
  });
}

void AutoLoader::cancel() {
  loading_ = false;
  ++attempt_;
  if (!old_.auto_load_runs_on) master_.abandon();
}

void AutoLoader::fetch(int eeprom_address, std::size_t count,
                       const std::function<void(ByteView)>& then) {
  last_fetch_ = count == register_count;
  master_.submit({{{eeprom_address, false, {0}}, {eeprom_address, true, Bytes(count)}}},
                 [this, then, attempt = attempt_](I2cTransfer& transfer) {
                   if (attempt != attempt_) return;
                   if (transfer.status == I2cStatus::ok) return then(transfer.messages[1].data);
                   finish({}, to_string(transfer.status));
                 });
}

void AutoLoader::finish(ByteView image, std::string_view failure) {
  if (!failure.empty()) report_note(fmt::format("the EEPROM was not loaded: {}", failure));
  loading_ = false;
  on_done(image);
}

}  // namespace camsim::mb86s02
