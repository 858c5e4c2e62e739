#pragma once

#include "models/mb86s02/registers.hpp"
#include "sim/boards/ports/protocol.hpp"

namespace camsim {

class Mb86s02Protocol final : public Protocol {
 public:
  explicit Mb86s02Protocol(const mb86s02::Registers& registers) : registers_(registers) {}

  Traits traits() const override;
  std::optional<Exchange> decode(const Exchange& ours, const Bytes& reply) const override;
  std::vector<ReplyValue> values_in(const Exchange& exchange) const override;
  Keeper keeper_of(const Field& field) const override;
  bool depends_on_settings(const Rule& rule) const override;
  Time busy_after(const Exchange& exchange) const override;

 private:
  const mb86s02::Registers& registers_;
};

/// "2Ch"
std::string mb86s02_address_name(int address);

}  // namespace camsim
