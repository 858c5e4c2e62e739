// Which descriptors of the processes under strace are the camera's.
#pragma once

#include <map>

#include "sim/traffic/captures/logs/strace_syntax.hpp"
#include "sim/traffic/captures/logs/transcript.hpp"

namespace camsim::traffic {

struct TracedFile {
  std::string opened_as;  ///< Empty if the trace does not have the call that opened it.
  std::string shown_as;   ///< By -y.
  /// What its name or its ioctls show it to be.
  Capture::Bus bus = Capture::Bus::none;
  bool is_read_write = false;
  bool is_written = false;
  std::optional<int> baud = {};
  std::optional<int> i2c_address = {};

  const std::string& name() const { return shown_as.empty() ? opened_as : shown_as; }
};

/// A trace may lack the calls that make threads and children. So a descriptor that a process has
/// not opened itself is taken for the last device that any process had under that number.
class TracedFiles {
 public:
  using Process = std::uint64_t;

  explicit TracedFiles(const LogContext& context) : context_(context) {}

  void open(Process process, const StraceDescriptor& descriptor, const std::string& path,
            bool is_read_write);
  void duplicate(Process process, const StraceDescriptor& from, int to);
  void close(Process process, int number);
  void end(Process process);
  /// An ioctl has shown what the file is.
  TracedFile& reveal(Process process, const StraceDescriptor& descriptor, Capture::Bus bus);

  TracedFile& at(Process process, const StraceDescriptor& descriptor);
  /// The bus on which the file reaches the camera, or `none` if it is another file.
  Capture::Bus bus_to_camera(const TracedFile& file, int number) const;

 private:
  using Shared = std::shared_ptr<TracedFile>;

  const Shared& find(Process process, const StraceDescriptor& descriptor);
  const Shared& place(Process process, int number, const Shared& file);

  const LogContext& context_;
  std::map<std::pair<int, Process>, Shared> own_;  // Null once it is closed.
  std::map<int, Shared> last_devices_;
};

}  // namespace camsim::traffic
