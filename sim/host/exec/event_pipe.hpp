// A device's queue of events. It is a pipe, so that the kernel makes poll and read wait properly.
#pragma once

#include <string_view>

#include "sim/host/exec/trapped_call.hpp"
#include "sim/host/os/descriptor.hpp"

namespace camsim {

class EventPipe {
 public:
  enum class Overflow { drops_newest, drops_oldest };

  /// An `event_size` of 0 is for a descriptor that cannot be read. Throws a CallFailure.
  EventPipe(std::size_t event_size, std::size_t capacity, Overflow overflow);

  template <typename Event>
  void push(const Event& event) {
    push_bytes({reinterpret_cast<const char*>(&event), sizeof event});
  }
  /// Answers a `read` with as many whole events as fit.
  void answer_read(const TrappedCall& call) const;

  /// Opens a read end for the program. We keep none, so that the write end shows when the last
  /// reader has gone.
  Descriptor open_reader() const;
  int writer() const { return writer_.get(); }
  bool has_readers() const;

 private:
  void push_bytes(std::string_view event);
  std::size_t queued() const;

  Descriptor writer_;
  std::size_t event_size_;
  std::size_t capacity_;
  Overflow overflow_;
};

}  // namespace camsim
