#include "sim/host/exec/event_pipe.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>

#include <tuple>

#include "sim/host/system/processes.hpp"

namespace camsim {

EventPipe::EventPipe(std::size_t event_size, std::size_t capacity, Overflow overflow)
    : event_size_(event_size), capacity_(capacity), overflow_(overflow) {
  int ends[2] = {-1, -1};
  if (pipe2(ends, O_CLOEXEC | O_NONBLOCK) != 0) throw CallFailure{ENFILE};
  close(ends[0]);
  writer_ = Descriptor(ends[1]);
}

Descriptor EventPipe::open_reader() const { return reopen(writer(), O_RDONLY | O_NONBLOCK); }

bool EventPipe::has_readers() const {
  pollfd state{writer(), 0, 0};
  return poll(&state, 1, 0) <= 0;
}

std::size_t EventPipe::queued() const {
  int bytes = 0;
  ioctl(writer(), FIONREAD, &bytes);
  return bytes / event_size_;
}

void EventPipe::push_bytes(std::string_view event) {
  if (queued() >= capacity_) {
    if (overflow_ == Overflow::drops_newest) return;
    std::string oldest(event_size_, '\0');
    std::ignore = read(open_reader().get(), oldest.data(), oldest.size());
  }
  if (has_readers()) std::ignore = write(writer(), event.data(), event.size());
}

void EventPipe::answer_read(const TrappedCall& call) const {
  const std::uint64_t room = call.argument(2);
  if (event_size_ == 0 || room < event_size_) throw CallFailure{EINVAL};
  // The kernel would cut an event in two, but only if more are there than fit.
  if (room % event_size_ == 0 || queued() <= room / event_size_) return call.leave_to_kernel();
  std::string events(room - room % event_size_, '\0');
  const ssize_t count = read(open_reader().get(), events.data(), events.size());
  if (count <= 0) return call.leave_to_kernel();
  call.copy_out(call.argument(1), events.data(), count);
  call.succeed(count);
}

}  // namespace camsim
