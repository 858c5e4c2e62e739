// The seven host commands, whichever port they come through.
#pragma once

#include <map>
#include <optional>

#include "models/common/traffic.hpp"
#include "models/cxd4103/packets.hpp"
#include "models/cxd4103/store.hpp"
#include "models/cxd4103/write_watch.hpp"

namespace camsim::cxd4103 {

class Commands {
 public:
  enum Code : Byte {
    register_read = 1,
    register_write,
    eeprom_category_read,
    eeprom_category_write,
    eeprom_address_read,
    eeprom_address_write,
    eeprom_batch_write,
  };

  /// From the end of a request to its reply.
  struct Delays {
    Time usual;
    Time eeprom_read;

    /// Table 10.4-2, which is about the microcomputer port.
    static constexpr Delays documented() { return {500us, 3000us}; }
    static Delays on_rs232c(Constants& constants);
  };

  /// `stored` is the firmware's copy of the EEPROM. Without one, nothing has moved from it.
  Commands(Parameters& parameters, Store& store, const Parameters* stored = nullptr)
      : parameters_(parameters), stored_(stored != nullptr ? *stored : parameters), store_(store) {}

  /// Carries out or refuses a packet, and gives the reply. `raster` says how long a field is, and
  /// `tell` gets the exchange if traffic is heard. Only a read of the EEPROM waits for anything.
  Task<Bytes> execute_task(const Packet& packet, Time now, Raster raster,
                           Announcer tell = announce);
  /// Runs `execute_task` with `Task::run_blocking`.
  Bytes execute(const Packet& packet, Time now, const Raster& raster,
                const Announcer& tell = announce) {
    return execute_task(packet, now, raster, tell).run_blocking();
  }

  /// How long the firmware works on a packet before it can reply.
  static Time processing_time(const Packet& packet, const Delays& delays = Delays::documented());
  /// For how many fields after a command the EEPROM is busy.
  static constexpr int busy_fields(Byte code) {
    if (code == eeprom_batch_write) return 360;
    return code == eeprom_category_write || code == eeprom_address_write ? 18 : 0;
  }
  static constexpr bool carries_data(Byte code) {
    return code == register_write || code == eeprom_address_write;
  }
  static constexpr bool reads_eeprom(Byte code) {
    return code == eeprom_category_read || code == eeprom_address_read;
  }
  /// Returns what an error code means, or nothing for any other byte.
  static std::optional<std::string_view> cause_of(Byte code);

  /// Register writes wait for this, which the firmware calls as VD falls.
  void latch();
  void reset();
  WriteWatch& watch() { return watch_; }

 private:
  std::optional<Error> check(ByteView request, Time now) const;
  std::optional<Error> check_range(ByteView request) const;
  Bytes carry_out(ByteView request, Time now, const Raster& raster);
  void require_rest(int address, int count) const;

  Parameters& parameters_;
  const Parameters& stored_;
  Store& store_;
  WriteWatch watch_{parameters_};
  std::map<int, Byte> unlatched_;
  Time busy_until_{};
};

}  // namespace camsim::cxd4103
