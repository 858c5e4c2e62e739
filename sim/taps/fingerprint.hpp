// Checksums that tell whether two runs had the same pins and the same picture.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "sim/simulation/simulation.hpp"

namespace camsim {

/// A checksum of every edge of the line-rate pins, from the moment at which this is made.
class PinFingerprint : private SampleSink {
 public:
  explicit PinFingerprint(Board& board);
  PinFingerprint(const PinFingerprint&) = delete;
  ~PinFingerprint() override { monitor_.forget(*this); }

  /// The checksum in hexadecimal, of the edges before the present moment.
  std::string value();

 private:
  void take(std::span<const Sample> samples) override;
  void settle();

  PinMonitor& monitor_;
  PinMask pins_ = 0;
  std::optional<Sample> unsettled_;
  std::optional<PinMask> settled_;
  std::uint64_t sum_ = 0;
};

/// Runs to the end of the next whole frame, and returns its checksum; "none" if no frame comes.
std::string picture_fingerprint(Simulation& simulation);

}  // namespace camsim
