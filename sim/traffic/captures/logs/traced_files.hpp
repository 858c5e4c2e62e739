// Which descriptors of the processes under strace are the camera's.
#pragma once

#include <map>
#include <set>

#include "sim/traffic/captures/logs/strace_syntax.hpp"
#include "sim/traffic/captures/logs/transcript.hpp"

namespace camsim::traffic {

struct TracedFile {
  std::string opened_as;  ///< Empty if the trace does not have the call that opened it.
  std::string shown_as;   ///< By -y.
  /// What its name or its ioctls show it to be.
  Capture::Bus bus = Capture::Bus::none;
  bool is_read_write = false;
  int first_number = -1;  ///< Its descriptor, before any was duplicated.
  bool is_written = false;
  std::optional<int> baud = {};
  std::optional<int> i2c_address = {};

  const std::string& name() const { return shown_as.empty() ? opened_as : shown_as; }
};

/// A trace may lack the calls that make threads and children. Then a descriptor that a process has
/// not opened itself is taken for the last device that any process had under that number.
class TracedFiles {
 public:
  using Process = std::uint64_t;

  explicit TracedFiles(const LogContext& context) : context_(context) {}

  void open(Process process, const StraceDescriptor& descriptor, const std::string& path,
            bool is_read_write);
  void duplicate(Process process, const StraceDescriptor& from, int to);
  void close(Process process, int number);
  /// A thread shares its descriptors, and another child gets copies. Only the first call counts.
  void start(Process parent, Process child, bool shares);
  bool knows(Process process) const { return tables_.contains(process); }
  void end(Process process);
  /// An ioctl has shown what the file is.
  TracedFile& reveal(Process process, const StraceDescriptor& descriptor, Capture::Bus bus);

  TracedFile& at(Process process, const StraceDescriptor& descriptor);
  /// The bus on which the file reaches the camera, or `none` if it is another file.
  Capture::Bus bus_to_camera(const TracedFile& file, int number) const;

 private:
  using Shared = std::shared_ptr<TracedFile>;

  Process table_of(Process process);
  const Shared& find(Process process, const StraceDescriptor& descriptor);
  const Shared& place(Process process, int number, const Shared& file);

  const LogContext& context_;
  std::map<Process, Process> tables_;  // Whose descriptors each process uses.
  std::set<Process> forked_;           // Those that have all their descriptors in `own_`.
  std::map<std::pair<int, Process>, Shared> own_;  // Null once it is closed.
  std::map<int, Shared> last_devices_;
};

}  // namespace camsim::traffic
