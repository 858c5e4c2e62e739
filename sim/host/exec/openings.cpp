#include "sim/host/exec/openings.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/mman.h>

#include <csignal>
#include <set>

#include "sim/host/exec/node_socket.hpp"
#include "sim/host/exec/reserved_descriptors.hpp"
#include "sim/host/system/processes.hpp"

namespace camsim {
namespace {

/// A lease is granted only on a file that nobody has open for writing.
bool has_no_writers(const Descriptor& file) {
  fcntl(file.get(), F_SETSIG, SIGURG);  // Should the lease be broken; SIGIO would end us.
  return fcntl(file.get(), F_SETLEASE, F_RDLCK) == 0 && fcntl(file.get(), F_SETLEASE, F_UNLCK) == 0;
}

}  // namespace

Openings::Openings(EventLoop& loop, Interruptions& interruptions)
    : loop_(loop),
      interruptions_(interruptions),
      socket_sweep_(loop, std::chrono::milliseconds(100), [this] { forget_closed_sockets(); }) {}

Openings::Bus& Openings::bus_for(const std::string& path) {
  Bus& bus = buses_[path];
  if (bus.file) return bus;
  const Descriptor file(memfd_create(path.c_str(), MFD_CLOEXEC | MFD_ALLOW_SEALING));
  fcntl(file.get(), F_ADD_SEALS, F_SEAL_WRITE | F_SEAL_GROW | F_SEAL_SEAL);
  bus.file = reopen(file.get(), O_RDONLY);
  fstat(bus.file.get(), &bus.status);
  return bus;
}

void Openings::forget_closed(Bus& bus) {
  std::set<std::uint64_t> positions;
  for_each_open_file([&](int pid, int fd, const struct stat& status) {
    if (is_same_file(status, bus.status))
      positions.insert(proc_number(descriptor_details(pid, fd), "pos"));
  });
  // Only when missed twice, because it may be on its way from one process to another.
  for (const std::uint64_t position : std::exchange(bus.missed, {})) {
    if (!positions.contains(position)) bus.openings.erase(position);
  }
  for (const auto& [position, opening] : bus.openings) {
    if (!positions.contains(position)) bus.missed.push_back(position);
  }
  bus.sweep_at = bus.openings.size() + 1024;
}

int Openings::open_bus(const TrappedCall& call, const std::string& path,
                       const VirtualDevice& device, int flags) {
  if (device.kind == VirtualDevice::Kind::mappable) return open_socket(call, path, device, flags);
  Bus& bus = bus_for(path);
  if (has_no_writers(bus.file)) bus.openings.clear();
  if (bus.openings.size() >= bus.sweep_at) forget_closed(bus);
  const Descriptor token = reopen(bus.file.get(), O_WRONLY | (flags & O_NONBLOCK));
  if (lseek(token.get(), static_cast<off_t>(++last_position_), SEEK_SET) < 0)
    throw CallFailure{ENFILE};
  const int fd = give_reserved(call, token.get(), (flags & O_CLOEXEC) != 0);
  const bool first = bus.openings.empty();
  bus.openings[last_position_] = {device.open(*this, first), path, {}, flags & O_ACCMODE};
  return fd;
}

int Openings::open_socket(const TrappedCall& call, const std::string& path,
                          const VirtualDevice& device, int flags) {
  constexpr std::size_t most_sockets = 256;  // Each costs us two descriptors.
  forget_closed_sockets();
  if (sockets_.size() >= most_sockets) throw CallFailure{ENFILE};
  const bool first = std::ranges::count(sockets_, path, &Opening::node) == 0;
  const std::shared_ptr<OpenDevice> opened = device.open(*this, first);
  const int fd = opened->socket()->give(call, flags);
  sockets_.push_back({opened, path, {}, flags & O_ACCMODE});
  socket_sweep_.enable(true);
  return fd;
}

void Openings::forget_closed_sockets(const OpenDevice* in_use) {
  sockets_.remove_if([in_use](const Opening& opening) {
    return opening.device.get() != in_use && !opening.device->socket()->is_held();
  });
  if (sockets_.empty()) socket_sweep_.enable(false);
}

void Openings::keep(std::shared_ptr<OpenDevice> device, std::shared_ptr<EventPipe> events) {
  struct stat status {};
  fstat(events->writer(), &status);
  auto closing = std::make_unique<EventLoop::Watch>(
      loop_, events->writer(), EventLoop::Condition::readable, [this] { forget_closed_events(); });
  queues_[status.st_ino] = {{std::move(device), {}, std::move(events)}, std::move(closing)};
}

int Openings::open_events(const TrappedCall& call, std::shared_ptr<OpenDevice> device,
                          std::shared_ptr<EventPipe> events) {
  const Descriptor reader = events->open_reader();
  fcntl(reader.get(), F_SETFL, 0);
  const int fd = give_reserved(call, reader.get(), true);
  keep(std::move(device), std::move(events));
  return fd;
}

void Openings::replace(const TrappedCall& call, std::shared_ptr<OpenDevice> device,
                       std::shared_ptr<EventPipe> events) {
  const int fd = call.int_argument(0);
  const std::uint64_t flags = proc_number(descriptor_details(call.pid(), fd), "flags", 8);
  const Descriptor reader = events->open_reader();
  fcntl(reader.get(), F_SETFL, static_cast<int>(flags & O_NONBLOCK));
  if (call.give(reader.get(), fd, (flags & O_CLOEXEC) != 0) < 0) throw CallFailure{errno};
  keep(std::move(device), std::move(events));
}

const Openings::Opening* Openings::find(const TrappedCall& call, int fd,
                                        const struct stat& status) const {
  if (S_ISFIFO(status.st_mode)) {
    const auto found = queues_.find(status.st_ino);
    return found == queues_.end() ? nullptr : &found->second.opening;
  }
  for (const Opening& opening : sockets_) {
    if (opening.device->socket()->is_behind(call.pid(), fd, status)) return &opening;
  }
  for (const auto& [path, bus] : buses_) {
    if (!is_same_file(status, bus.status)) continue;
    // Most programs have one, and reading the position costs as much as the rest of a call.
    const auto found =
        bus.openings.size() == 1
            ? bus.openings.begin()
            : bus.openings.find(proc_number(descriptor_details(call.pid(), fd), "pos"));
    if (found != bus.openings.end()) return &found->second;
  }
  return nullptr;
}

void Openings::forget_closed_events() {
  std::erase_if(queues_,
                [](const auto& entry) { return !entry.second.opening.events->has_readers(); });
}

}  // namespace camsim
