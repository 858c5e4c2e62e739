#pragma once

#include "models/common/systemc.hpp"
#include "models/common/traffic.hpp"
#include "models/cxd4103/packets.hpp"

namespace camsim::cxd4103 {

/// What the firmware sees of either port. SIFSEL chooses one at reset.
class HostPort {
 public:
  virtual ~HostPort() = default;

  /// Drops everything, and ignores the host until `listen`.
  virtual void fall_silent() = 0;
  virtual void listen(const Raster& raster) = 0;

  virtual const sc_event& packet_arrived() const = 0;
  virtual const Packet* next_packet() const = 0;
  /// The exchange that the next `answer` ends, for the port to log once it knows the reply's fate.
  virtual void describe(const Exchange& exchange) { announce(exchange); }
  virtual void answer(ByteView reply) = 0;
};

}  // namespace camsim::cxd4103
