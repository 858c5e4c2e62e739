// One RFC 2217 client's settings and modem lines. A reply holds the value that is in force, which
// is how the client learns that a setting was refused.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "sim/host/serial/line_settings.hpp"
#include "sim/host/serial/telnet.hpp"
#include "sim/simulation/simulation.hpp"

namespace camsim {

class ComPort {
 public:
  ComPort(Simulation& simulation, const Telnet& telnet)
      : simulation_(simulation), telnet_(telnet) {}

  const LineSettings& settings() const { return settings_; }
  /// The client has asked us to send nothing for now.
  bool suspended() const { return suspended_; }

  void obey(Byte code, ByteView value);
  void start_reporting();
  void report_changes();
  /// Puts DTR and RTS back as the client found them.
  void hang_up();

 private:
  void reply(Byte code, Byte value) const;
  void set_baud(ByteView value);
  Byte control(Byte request);
  const Entry* pin(const std::string& name) const;
  bool level(const std::string& name) const;
  void drive(const std::string& name, bool high);
  Byte modem_state() const;

  Simulation& simulation_;
  const Telnet& telnet_;
  LineSettings settings_{{}, 1};
  bool suspended_ = false;
  Byte modem_mask_ = 0xFF;
  std::optional<Byte> reported_;
  std::map<std::string, bool> found_levels_;
  std::map<std::string, bool> unwired_levels_;
};

}  // namespace camsim
