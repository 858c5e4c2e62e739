// Programs read the clocks through the vDSO, which seccomp never sees. Each process has its own
// copy of that page once it is written to, so we make its clock functions call the kernel.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace camsim {

class VdsoPatch {
 public:
  /// Works it out from our own vDSO, which is the same. Fails where that cannot be done.
  VdsoPatch();

  /// Returns false if that process had it already. Fails if we may not write to it.
  bool apply(int thread) const;

 private:
  struct Piece {
    std::uint64_t offset;
    std::string code;
  };

  std::vector<Piece> pieces_;
};

}  // namespace camsim
