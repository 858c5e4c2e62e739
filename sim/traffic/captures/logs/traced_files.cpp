#include "sim/traffic/captures/logs/traced_files.hpp"

#include <cctype>

#include "sim/base/error.hpp"

namespace camsim::traffic {
namespace {

constexpr std::size_t most_descriptors = 1 << 16;

Capture::Bus bus_of_node(std::string_view path) {
  if (path.starts_with("/dev/i2c")) return Capture::Bus::i2c;
  if (path.starts_with("/dev/spidev")) return Capture::Bus::spi;
  // /dev/tty and /dev/tty1 are the user's own terminal.
  const bool is_port = path.starts_with("/dev/tty") && path.size() > 8 &&
                       std::isalpha(static_cast<unsigned char>(path[8])) != 0;
  return is_port || path.starts_with("/dev/serial") || path.starts_with("/dev/rfcomm") ||
                 path.starts_with("/dev/pts/")
             ? Capture::Bus::serial
             : Capture::Bus::none;
}

}  // namespace

TracedFiles::Process TracedFiles::table_of(Process process) {
  if (own_.size() + last_devices_.size() + tables_.size() > most_descriptors)
    fail("more than {} descriptors and processes are in use", most_descriptors);
  return tables_.try_emplace(process, process).first->second;
}

void TracedFiles::start(Process parent, Process child, bool shares) {
  const Process table = table_of(parent);
  if (!tables_.try_emplace(child, shares ? table : child).second || shares) return;
  forked_.insert(child);
  for (const auto& [key, file] : own_) {
    if (key.second == table && file) own_.try_emplace({key.first, child}, file);
  }
}

const TracedFiles::Shared& TracedFiles::place(Process process, int number, const Shared& file) {
  process = table_of(process);
  // A shell lends the numbers of its standard streams to the camera for one command only.
  if (file && number > 2 && bus_to_camera(*file, number) != Capture::Bus::none) {
    last_devices_[number] = file;
    for (auto n = own_.lower_bound({number, 0}); n != own_.end() && n->first.first == number;)
      n = n->second ? std::next(n) : own_.erase(n);
  }
  return own_[{number, process}] = file;
}

void TracedFiles::open(Process process, const StraceDescriptor& descriptor, const std::string& path,
                       bool is_read_write) {
  Capture::Bus bus = bus_of_node(path);
  if (bus == Capture::Bus::none) bus = bus_of_node(descriptor.path);
  place(process, descriptor.number,
        std::make_shared<TracedFile>(
            TracedFile{path, descriptor.path, bus, is_read_write, descriptor.number}));
}

void TracedFiles::duplicate(Process process, const StraceDescriptor& from, int to) {
  place(process, to, Shared(find(process, from)));
}

void TracedFiles::close(Process process, int number) { place(process, number, nullptr); }

void TracedFiles::end(Process process) {
  tables_.erase(process);
  forked_.erase(process);
  std::erase_if(own_, [&](const auto& entry) { return entry.first.second == process; });
}

const TracedFiles::Shared& TracedFiles::find(Process process, const StraceDescriptor& descriptor) {
  const auto fits = [&](const Shared& file) {
    return file && (descriptor.path.empty() || file->shown_as == descriptor.path);
  };
  const Process table = table_of(process);
  const auto own = own_.find({descriptor.number, table});
  if (own != own_.end() && fits(own->second)) return own->second;
  const auto last = last_devices_.find(descriptor.number);
  if (own == own_.end() && !forked_.contains(table) && last != last_devices_.end() &&
      fits(last->second))
    return last->second;

  TracedFile file{"", descriptor.path, bus_of_node(descriptor.path)};
  // The program's own terminal is one of /dev/pts too.
  if (descriptor.number <= 2 && descriptor.path.starts_with("/dev/pts/"))
    file.bus = Capture::Bus::none;
  return place(process, descriptor.number, std::make_shared<TracedFile>(file));
}

TracedFile& TracedFiles::at(Process process, const StraceDescriptor& descriptor) {
  return *find(process, descriptor);
}

TracedFile& TracedFiles::reveal(Process process, const StraceDescriptor& descriptor,
                                Capture::Bus bus) {
  const Shared file = find(process, descriptor);
  const bool is_own_terminal =
      file->opened_as == "/dev/tty" || (file->opened_as.empty() && descriptor.number <= 2);
  if (!is_own_terminal) file->bus = bus;
  return *place(process, descriptor.number, file);
}

Capture::Bus TracedFiles::bus_to_camera(const TracedFile& file, int number) const {
  const Wiring& wiring = context_.wiring;
  const std::string& device = context_.options.device;
  if (device.empty()) {
    const bool is_on_board = (file.bus == Capture::Bus::serial && wiring.serial) ||
                             (file.bus == Capture::Bus::i2c && wiring.i2c) ||
                             (file.bus == Capture::Bus::spi && wiring.spi);
    return is_on_board ? file.bus : Capture::Bus::none;
  }
  // Before a program opens the camera, its libraries have had the same number.
  const bool may_be_device = file.bus != Capture::Bus::none || file.is_read_write ||
                             (file.opened_as.empty() && !file.shown_as.starts_with('/'));
  const bool has_number =
      device == std::to_string(number) || device == std::to_string(file.first_number);
  if (device != file.opened_as && device != file.shown_as && !(has_number && may_be_device))
    return Capture::Bus::none;
  if (file.bus != Capture::Bus::none) return file.bus;
  return wiring.serial ? Capture::Bus::serial : wiring.i2c ? Capture::Bus::i2c : Capture::Bus::spi;
}

}  // namespace camsim::traffic
