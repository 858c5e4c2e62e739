// A pseudo-terminal that notices when its last client has gone, and is as new for the next.
#pragma once

#include <functional>
#include <memory>

#include "models/common/bytes.hpp"
#include "sim/base/event_loop.hpp"
#include "sim/base/files.hpp"
#include "sim/host/serial/line_settings.hpp"

namespace camsim {

class Pty {
 public:
  /// Gets what the client wrote that had not been read yet, and the settings that it used.
  std::function<void(ByteView unread, const LineSettings& settings)> on_hang_up;

  /// With `link`, also makes a symbolic link of that name for as long as the terminal exists.
  Pty(EventLoop& loop, Path link);
  Pty(const Pty&) = delete;
  ~Pty();

  const Path& path() const { return link_.empty() ? device_ : link_; }
  int master() const { return master_.get(); }
  LineSettings settings() const { return read_line_settings(master_.get()); }

  /// Calls `on_hang_up` if that is due. Do this before `read`, so that clients are told apart.
  void follow_clients();

  /// Returns what is there, up to about `most` bytes.
  Bytes read(std::size_t most);
  /// Returns false if the client has left so much unread that the byte is lost.
  bool write(Byte byte);

 private:
  struct Traffic {
    bool closed = false;
    bool changed_hands = false;
  };

  void make_link();
  Traffic read_notifications();
  void probe();

  Path device_;
  Path link_;
  Descriptor master_;
  // Without a slave of our own the master would poll as hung up for ever between clients, and
  // nobody could undo a dead client's TIOCEXCL.
  Descriptor slave_;
  Descriptor notifications_;
  std::unique_ptr<EventLoop::Watch> watch_;
  int clients_ = 0;  // A hint only: inotify merges events.
  Bytes read_ahead_;
};

}  // namespace camsim
