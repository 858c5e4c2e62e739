// How a model tells whoever listens what it made of its host's bytes.
#pragma once

#include <functional>
#include <list>
#include <optional>
#include <string>
#include <vector>

#include "models/common/bytes.hpp"
#include "models/common/time.hpp"

namespace camsim {

class Diagnostics;

/// What a register's value means, such as 6 dB.
struct Physical {
  double amount;
  std::string_view unit;  ///< Empty for a plain factor.
};

struct NamedValue {
  std::string name;
  int value;
  std::optional<Physical> physical = {};
};

/// One request of the host's and the reply to it, as the traffic log shows them.
struct Exchange {
  std::string command;
  Bytes request;
  Bytes reply = {};
  std::string detail = {};  ///< The address, or how the request fared.
  std::vector<NamedValue> fields = {};
  bool written = false;  ///< The fields went to the device; otherwise they came from it.
  bool refused = false;

  /// The pin or the fault that kept bytes from their receiver, and the same in words.
  std::string_view held_by = {};
  std::string remark = {};
  bool continued = false;  ///< Its request was in an earlier exchange.
  /// When the reply began to leave, for an exchange that is told only once all of it has.
  std::optional<Time> began = {};
};

/// Hears every exchange for as long as it exists.
class TrafficListener {
 public:
  using Hear = std::function<void(const Exchange&)>;

  /// Listens to one board, whose `diagnostics` must outlive the listener.
  TrafficListener(Diagnostics& diagnostics, Hear hear);
  /// Listens to `Diagnostics::current()`.
  explicit TrafficListener(Hear hear);
  TrafficListener(const TrafficListener&) = delete;
  ~TrafficListener();

 private:
  std::list<Hear>& listeners_;
  std::list<Hear>::iterator place_;
};

/// Returns whether anybody listens to `Diagnostics::current()`. If not, a model can save itself
/// the decoding.
bool traffic_is_heard();

/// Hands `exchange` to the listeners of `Diagnostics::current()`.
void announce(const Exchange& exchange);

/// Takes exchanges from a model whose replies may yet be held up.
using Announcer = std::function<void(const Exchange&)>;

}  // namespace camsim
