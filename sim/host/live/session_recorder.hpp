// Writes all that hosts do to a live board as a scenario, which then does the same and expects the
// same answers.
#pragma once

#include <deque>
#include <optional>
#include <string>

#include "sim/host/live/service.hpp"
#include "sim/taps/fingerprint.hpp"

namespace camsim {

class SessionRecorder : public Service {
 public:
  /// The board must be at power-on.
  SessionRecorder(Simulation& simulation, const BoardOptions& options, const Path& path);
  ~SessionRecorder() override { detach(); }

  bool drained() override { return unanswered_ == 0; }
  void finish() override;

 private:
  std::string header(const BoardOptions& options) const;
  std::string file_name(const Path& file) const;
  std::string value_of(const Assignment& assignment) const;
  std::string map_of(const std::vector<Assignment>& assignments) const;
  void attach_serial(HostSerial& cable);
  void attach_i2c(HostI2c& bus);
  void attach_spi(HostSpi& port);
  void detach();
  /// Appends a step, and returns it so that an answer that comes later can be added.
  std::string& add(std::string step);
  void wait_until_now();
  bool full() const;

  Simulation& simulation_;
  Path path_;
  AtomicFile file_;
  std::optional<Bytes> first_eeprom_;
  std::string header_;
  std::deque<std::string> steps_;
  std::size_t size_ = 0;
  std::string overflow_;
  Time recorded_until_{};
  int unanswered_ = 0;
  Bytes heard_;
  std::optional<HostSerial::Listener> listener_;
  PinFingerprint pins_;
};

}  // namespace camsim
