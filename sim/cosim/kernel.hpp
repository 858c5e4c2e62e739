// A SystemC kernel of one's own. SystemC elaborates once for each context, and keeps the current
// one in a global variable. With a context each, boards come and go and keep their own time.
#pragma once

#include <memory>
#include <mutex>

#include "models/common/report.hpp"
#include "models/common/systemc.hpp"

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
  // During an entry, these two hold what was there before.
  sc_core::sc_simcontext* context_ = nullptr;
  ReportHandler report_handler_ = [](const Report&) {};
};

}  // namespace camsim::cosim
