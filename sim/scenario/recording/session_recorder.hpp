// Writes all that hosts do to a board as a scenario, which then does the same and expects the
// same answers.
#pragma once

#include <deque>
#include <optional>
#include <string>

#include "sim/taps/fingerprint.hpp"

namespace camsim::scenario {

class SessionRecorder {
 public:
  /// Returns what the scenario is to expect in the place of each byte that the board has sent.
  using Expect = std::function<std::vector<std::string>(ByteView heard)>;

  /// The board must be at power-on.
  SessionRecorder(Simulation& simulation, const BoardOptions& options, const Path& path);
  SessionRecorder(const SessionRecorder&) = delete;
  ~SessionRecorder() { detach(); }

  bool drained() const { return unanswered_ == 0; }
  /// Returns whether the recording has ended, as a scenario can be no longer.
  bool full() const;
  /// Writes the file. With `expect` it is no longer about this model, and gets no fingerprint.
  void finish(const Expect& expect = {});

 private:
  struct Step {
    std::string text;  ///< With a mark in the place of each of `heard`.
    std::vector<Bytes> heard = {};
  };

  static Step i2c_step(const I2cTransfer& asked, const I2cTransfer& result);
  std::string text_of_steps(const Expect& expect) const;
  std::string header(const BoardOptions& options) const;
  std::string file_name(const Path& file) const;
  std::string value_of(const Assignment& assignment) const;
  std::string map_of(const std::vector<Assignment>& assignments) const;
  void attach_serial(HostSerial& cable);
  void attach_i2c(HostI2c& bus);
  void attach_spi(HostSpi& port);
  void detach();
  /// Appends a step, and returns it so that an answer that comes later can be added.
  Step& add(Step step);
  Step& add(std::string text) { return add(Step{std::move(text)}); }
  void push(Step step);
  void wait_until_now();

  Simulation& simulation_;
  Path path_;
  AtomicFile file_;
  std::optional<Bytes> first_eeprom_;
  std::string header_;
  std::deque<Step> steps_;
  std::size_t size_ = 0;
  Step overflow_;
  Time recorded_until_{};
  int unanswered_ = 0;
  Bytes heard_;
  std::optional<HostSerial::Listener> listener_;
  PinFingerprint pins_;
};

}  // namespace camsim::scenario
