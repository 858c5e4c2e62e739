// Shows virtual files to programs that look for devices by listing a real folder, such as /dev.
#pragma once

#include <map>
#include <set>
#include <string>

#include "sim/host/exec/trapped_call.hpp"

namespace camsim {

class FolderListings {
 public:
  void add(const std::string& path);

  /// Answers a getdents64 if our names are due in it. They come before the kernel's.
  bool answer(const TrappedCall& call);

 private:
  std::map<std::string, std::string> entries_;  // By folder, as the call returns them.
  std::set<std::pair<int, int>> served_;        // Threads, and their descriptors.
};

}  // namespace camsim
