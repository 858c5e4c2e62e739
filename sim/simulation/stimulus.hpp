// Drives a board's inputs from the signals of the same names, or the mapped ones, in a waveform
// file.
#pragma once

#include <memory>
#include <optional>

#include "sim/boards/names.hpp"
#include "sim/wave/judge/request.hpp"
#include "sim/wave/readers/edges.hpp"

namespace camsim {

class Stimulus {
 public:
  /// With `needs_input`, fails if the file drives nothing.
  Stimulus(const Path& path, const wave::Request& request, const Names& names, bool needs_input);

  /// The inputs that the file drives.
  const std::vector<std::string>& pins() const { return pins_; }
  /// When the next change is due; `never` after the last.
  Time next_time();
  /// Applies every change up to and including `time`.
  void apply_until(Time time);

  /// The changes at one time, in the board's bits.
  struct Moment {
    Time at;
    PinMask pins = 0;
    PinMask levels = 0;
  };
  /// Hands the moments before `time` to `take` in place of the inputs, until that refuses one or a
  /// level is neither 0 nor 1.
  template <typename Take>
  void offer_before(Time time, const Take& take) {
    // The edges at hand never end in the middle of a moment.
    while (edges_->peek() != nullptr) {
      const std::span<const wave::Edge> edges = edges_->at_hand();
      Moment moment{edges.front().at};
      if (moment.at >= time) return;
      auto edge = edges.begin();
      for (; edge != edges.end() && edge->at == moment.at; ++edge) {
        if (edge->level > wave::Level::high) return;
        const PinMask pin = inputs_[edge->pin].pin;
        moment.pins |= pin;
        moment.levels |= edge->level == wave::Level::high ? pin : 0;
      }
      if (!take(moment)) return;
      edges_->skip_to(std::to_address(edge));
    }
  }

 private:
  struct Input {
    Action low;
    Action high;
    PinMask pin;
    bool pulled_high;
    bool was_unknown = false;
  };

  std::unique_ptr<wave::Reader> reader_;
  std::vector<Input> inputs_;
  std::vector<std::string> pins_;
  std::optional<wave::Edges> edges_;
};

}  // namespace camsim
