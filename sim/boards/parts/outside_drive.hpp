// Somebody else's timing generator, from a waveform file, in the place of our chip's outputs.
#pragma once

#include <memory>

#include "models/common/pins.hpp"
#include "sim/wave/judge/request.hpp"
#include "sim/wave/readers/edges.hpp"

namespace camsim {

class OutsideDrive {
 public:
  /// Null if the file has none of XV1-XV4. Fails if it has those, but not HD and VD.
  static std::unique_ptr<OutsideDrive> open(const Path& path, const wave::Request& request,
                                            std::span<const PinSpec> pins, PinMask wanted);

  OutsideDrive(std::unique_ptr<wave::Reader> reader, const std::vector<int>& wires);

  /// Those that the file has. The others stay high.
  PinMask pins() const { return pins_; }

  /// Hands over what lies before `time`. Returns false once the file has ended.
  bool play_until(Time time, SampleSink& sink);

 private:
  std::unique_ptr<wave::Reader> reader_;
  wave::Edges edges_;
  PinMask pins_ = 0;
  PinMask levels_ = ~PinMask{0};
};

}  // namespace camsim
