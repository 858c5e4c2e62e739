// A SystemC kernel of one's own. SystemC elaborates once for each context, and keeps the current
// one in a global variable. With a context each, boards come and go and keep their own time.
#pragma once

#include <memory>
#include <mutex>

namespace camsim::cosim {

class Kernel {
 public:
  /// While this exists, `now()`, new modules and reports belong to the kernel. Other threads wait.
  class Entry {
   public:
    explicit Entry(Kernel& kernel);
    Entry(const Entry&) = delete;
    ~Entry();

    void check_can_run() const;

   private:
    void exchange_globals();

    std::lock_guard<std::mutex> lock_;
    Kernel& kernel_;
  };

  Kernel();
  Kernel(const Kernel&) = delete;
  ~Kernel();

 private:
  struct Globals;
  std::unique_ptr<Globals> globals_;
};

}  // namespace camsim::cosim
