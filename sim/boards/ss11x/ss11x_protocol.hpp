#pragma once

#include "models/cxd4103/cxd4103.hpp"
#include "sim/boards/ports/protocol.hpp"

namespace camsim {

class Ss11xProtocol final : public Protocol {
 public:
  explicit Ss11xProtocol(Cxd4103& dsp) : dsp_(dsp) {}

  Traits traits() const override;
  std::vector<std::string> settings_for_spi() const override { return {"SIFSEL=0"}; }
  std::vector<std::string> settings_for_baud(int baud) const override;
  void stop_pictures() const override { dsp_.stop_pictures(); }
  bool is_request(ByteView bytes) const override;
  bool ends_reply(ByteView bytes) const override;
  std::optional<Exchange> decode(const Exchange& ours, const Bytes& reply) const override;
  std::vector<ReplyValue> values_in(const Exchange& exchange) const override;
  Refusal refusal_in(const Exchange& exchange) const override;
  std::vector<StoredCell> cells_stored_by(const Exchange& exchange) const override;
  Keeper keeper_of(const Field& field) const override;
  bool depends_on_settings(const Rule& rule) const override;
  Time busy_after(const Exchange& exchange) const override;
  std::optional<ReplyTiming> reply_timing(const Exchange& exchange) const override;

 private:
  Cxd4103& dsp_;
};

/// "CAT2 byte 8"
std::string ss11x_address_name(int address);

}  // namespace camsim
