// The register writes that the chip accepts, but that are mistakes all the same.
#pragma once

#include <map>

#include "models/common/report.hpp"
#include "models/cxd4103/parameters.hpp"

namespace camsim::cxd4103 {

class WriteWatch {
 public:
  explicit WriteWatch(const Parameters& parameters) : parameters_(parameters) {}

  /// Reports forbidden values and bits, and notes the fields that the write will change.
  void review(ByteView request, int address, ByteView data);

  /// The writes have landed. Each check then reports those that have been undone since.
  void latch();
  void check_after_ports();
  void check_after_firmware();
  void forget() { writes_.clear(); }

 private:
  struct Write {
    Bytes request;
    int value = 0;
  };

  void report_undone(const Rule& rule, std::string_view culprit);

  const Parameters& parameters_;
  std::map<const Field*, Write> writes_;
};

}  // namespace camsim::cxd4103
