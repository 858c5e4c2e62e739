// Carries frames to another process through a file in memory; the control socket takes only a
// label.
#pragma once

#include <array>
#include <string>

#include "models/imaging/output/picture.hpp"
#include "sim/host/os/descriptor.hpp"

namespace camsim {

class SharedFrame {
 public:
  struct Label {
    std::string file;
    int width = 0, height = 0;
    bool has_chroma = false, interlaced = false;
    std::array<int, 2> pixel_aspect{};
    std::array<std::int64_t, 2> rate{};
    std::int64_t start = 0;
    bool damaged = false;
  };

  /// Stores a frame, in the place of any that has not been handed over.
  void put(const imaging::Picture& picture, bool damaged);
  bool is_waiting() const { return waiting_; }
  void discard() { waiting_ = false; }
  /// Returns the stored frame's label. The frame's bytes stay as they are until the next call.
  Label hand_over();

  /// In the other process, reads the frame that `label` names. Fails if the file is out of reach.
  static void fetch(const Label& label, imaging::Picture& picture);

 private:
  std::array<Descriptor, 2> files_;  // The one to fill, and the one that may be being read.
  Label label_;
  bool waiting_ = false;
};

}  // namespace camsim
