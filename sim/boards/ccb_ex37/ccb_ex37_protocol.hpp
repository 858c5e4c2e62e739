#pragma once

#include "models/ccb_ex37/ccb_ex37.hpp"
#include "sim/boards/ports/protocol.hpp"

namespace camsim {

class CcbEx37Protocol final : public Protocol {
 public:
  explicit CcbEx37Protocol(CcbEx37& camera) : camera_(camera) {}

  Traits traits() const override;
  void stop_pictures() const override { camera_.stop_pictures(); }
  bool is_request(ByteView bytes) const override;
  bool ends_reply(ByteView bytes) const override;
  bool is_completion(ByteView message) const override;
  std::optional<Exchange> decode(const Exchange& ours, const Bytes& reply) const override;
  std::vector<ReplyValue> values_in(const Exchange& exchange) const override;
  Refusal refusal_in(const Exchange& exchange) const override;
  std::vector<StoredCell> cells_stored_by(const Exchange& exchange) const override;
  Keeper keeper_of(const Field& field) const override;
  bool depends_on_settings(const Rule& rule) const override;
  Time busy_after(const Exchange& exchange) const override;
  std::optional<ReplyTiming> reply_timing(const Exchange& exchange) const override;
  std::optional<ReplyTiming> completion_timing(const Exchange& write) const override;

 private:
  CcbEx37& camera_;
};

}  // namespace camsim
