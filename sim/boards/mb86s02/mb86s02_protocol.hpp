#pragma once

#include "models/mb86s02/mb86s02.hpp"
#include "sim/boards/ports/protocol.hpp"

namespace camsim {

class Mb86s02Protocol final : public Protocol {
 public:
  explicit Mb86s02Protocol(Mb86s02& sensor) : sensor_(sensor), registers_(sensor.registers()) {}

  Traits traits() const override;
  I2cDevice* i2c_device(int address) const override;
  std::optional<Exchange> decode(const Exchange& ours, const Bytes& reply) const override;
  std::vector<ReplyValue> values_in(const Exchange& exchange) const override;
  std::vector<StoredCell> cells_stored_by(const Exchange& exchange) const override;
  Keeper keeper_of(const Field& field) const override;
  bool depends_on_settings(const Rule& rule) const override;
  Time busy_after(const Exchange& exchange) const override;

 private:
  Mb86s02& sensor_;
  const mb86s02::Registers& registers_;
};

/// "2Ch"
std::string mb86s02_address_name(int address);

}  // namespace camsim
