// A SystemC kernel for one board. SystemC elaborates once for each context, and keeps the current
// context in a global variable. With a context each, boards come and go and keep their own time.
#pragma once

#include <memory>

namespace camsim {

class Kernel {
 public:
  /// While this exists, `now()`, new modules and reports belong to the kernel. Scopes nest, for one
  /// kernel or for several. SystemC's global variable is shared by all threads, so a program with
  /// several must let only one of them be inside a scope.
  class Scope {
   public:
    explicit Scope(Kernel& kernel);
    Scope(const Scope&) = delete;
    ~Scope();

   private:
    void* outer_context_;
  };

  Kernel();
  Kernel(const Kernel&) = delete;
  /// Its modules must have been destroyed.
  ~Kernel();

  /// Returns whether the caller is a process of the current kernel. No other kernel can run then.
  static bool called_from_process();

 private:
  struct Context;
  std::unique_ptr<Context> context_;
};

}  // namespace camsim
