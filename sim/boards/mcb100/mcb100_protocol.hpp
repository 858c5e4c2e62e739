#pragma once

#include "models/mcb100/mcb100.hpp"
#include "sim/boards/ports/protocol.hpp"

namespace camsim {

class Mcb100Protocol final : public Protocol {
 public:
  explicit Mcb100Protocol(Mcb100& camera) : camera_(camera), parameters_(camera.parameters()) {}

  Traits traits() const override;
  void stop_pictures() const override { camera_.stop_pictures(); }
  bool is_request(ByteView bytes) const override;
  std::optional<Exchange> decode(const Exchange& ours, const Bytes& reply) const override;
  std::vector<ReplyValue> values_in(const Exchange& exchange) const override;
  Refusal refusal_in(const Exchange& exchange) const override;
  Keeper keeper_of(const Field& field) const override;
  bool depends_on_settings(const Rule& rule) const override;
  Time busy_after(const Exchange& exchange) const override;
  std::optional<ReplyTiming> reply_timing(const Exchange& exchange) const override;

 private:
  Mcb100& camera_;
  const mcb100::Parameters& parameters_;
};

/// "CAT5 byte 1", or "SPEC 11h"
std::string mcb100_address_name(int address);

}  // namespace camsim
