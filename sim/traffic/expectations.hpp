// Makes a recording of the model expect the camera's replies in the place of its own.
#pragma once

#include "sim/traffic/entry.hpp"

namespace camsim::traffic {

class Expectations {
 public:
  void add(const Entry& entry);
  bool empty() const { return replies_.empty(); }
  /// Returns what to expect in the place of each byte that the model has sent.
  std::vector<std::string> spell(ByteView heard) const;

 private:
  struct Reply {
    Bytes ours;
    std::vector<std::optional<Byte>> expected;
    bool differs;
  };

  std::vector<Reply> replies_;
};

}  // namespace camsim::traffic
