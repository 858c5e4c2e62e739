// Shows our files in a mount namespace of the program's own, so that the kernel answers for them.
#pragma once

#include <optional>

#include "sim/host/exec/file_tree.hpp"
#include "sim/host/os/descriptor.hpp"

namespace camsim {

class PrivateView {
 public:
  enum class Step { unshare, mount, populate };

  /// For the child, between fork and exec. Returns the step that failed, if any, with errno set;
  /// that process is then good for nothing.
  static std::optional<Step> enter(const FileTree& tree);
  /// The cause of such a failure, and its remedy.
  static std::string explain(Step failed, int error);

  /// `pid` has entered a view of `tree`.
  PrivateView(int pid, FileTree tree);

  /// Entries may have come, gone or changed, but only in folders that the first tree had any in.
  void show(const FileTree& tree);

 private:
  bool join() const;

  Descriptor users_, mounts_, root_;
  FileTree shown_;
};

}  // namespace camsim
