// One line of a capture's traffic log, and how the model differs from it.
#pragma once

#include <functional>
#include <optional>

#include "sim/boards/ports/protocol.hpp"
#include "sim/taps/traffic_event.hpp"

namespace camsim::traffic {

/// Why a difference is not held against the model.
enum class Excuse { none, light, earlier_state, field_timing, busy };

struct Difference {
  std::string name;  ///< Of a register, or "the reply".
  std::string text;  ///< What follows the name: "is 35h; the model has 34h".
  Excuse excuse = Excuse::none;
  bool of_timing = false;
};

/// A value that the camera gave before the host had changed it.
struct Reading {
  std::string name;
  int value;
  int ours;
};

/// The time to a reply from its request, or to a completion from the reply.
struct Delay {
  Time theirs;
  Time ours;
  Time uncertainty;  ///< Of the measurement.
  ReplyTiming timing;
  Excuse excuse = Excuse::none;
};

struct Entry {
  TrafficEvent event;  ///< An exchange has the camera's own reply.
  bool compared = false;
  std::vector<Difference> differences = {};
  std::vector<Reading> readings = {};
  std::optional<Delay> delay = {};
  /// The model's reply, and what a scenario should expect in its place. An empty byte may be any.
  Bytes ours = {};
  std::vector<std::optional<Byte>> expected = {};
};

using EntrySink = std::function<void(const Entry&)>;

}  // namespace camsim::traffic
