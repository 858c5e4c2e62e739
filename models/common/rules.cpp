#include "models/common/rules.hpp"

#include <utility>

#include "models/common/diagnostics.hpp"

namespace camsim {
Concerning::Concerning(ByteView bytes)
    : subject_(Diagnostics::current().bytes_concerned_), outer_(std::exchange(subject_, bytes)) {}

Concerning::~Concerning() { subject_ = outer_; }

ByteView bytes_concerned() { return Diagnostics::current().bytes_concerned(); }

void report_misuse(const Rule& rule, ByteView bytes, std::string text) {
  const Concerning subject(bytes);
  report_misuse(rule, std::move(text));
}

}  // namespace camsim
