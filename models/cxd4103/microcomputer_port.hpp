// The clocked port (notes 10.4): least significant bit first, SI sampled as SCK rises, SO moved as
// it falls. A packet is what comes while XCS is low, and carries the previous packet's reply out.
#pragma once

#include <optional>

#include "models/cxd4103/host_port.hpp"

namespace camsim::cxd4103 {

class MicrocomputerPort : public Module, public HostPort {
 public:
  InputPin XCS{"XCS", true}, SCK{"SCK", true}, SI{"SI", true};
  OutputPin SO{"SO"};

  explicit MicrocomputerPort(const sc_module_name& name);

  void set_selected(bool selected) { selected_ = selected; }
  /// The firmware has no time for a packet that overlaps the stretch from now until then.
  void prohibit_until(Time end);

  void fall_silent() override;
  void listen(const Raster& /*raster*/) override { listening_ = true; }
  const sc_event& packet_arrived() const override { return packet_arrived_; }
  const Packet* next_packet() const override { return packet_ ? &*packet_ : nullptr; }
  void describe(const Exchange& exchange) override;
  void answer(ByteView reply) override;

 private:
  void begin_packet();
  void follow_clock();
  void end_packet();

  bool selected_ = false;
  bool listening_ = false;
  Time prohibited_until_{};
  std::string_view refusal_;
  Bytes received_;
  std::size_t bits_ = 0;
  Time last_rise_{};
  bool too_fast_ = false;
  Bytes reply_;
  std::optional<Packet> packet_;
  sc_event packet_arrived_;
};

}  // namespace camsim::cxd4103
