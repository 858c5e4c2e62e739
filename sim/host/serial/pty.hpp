// A pseudo-terminal that notices when its last client has gone, and is ready for the next.
#pragma once

#include <functional>
#include <memory>

#include "models/common/bytes.hpp"
#include "sim/base/files.hpp"
#include "sim/host/os/event_loop.hpp"
#include "sim/host/serial/line_settings.hpp"

namespace camsim {

class Pty {
 public:
  /// Gets what the client wrote that had not been read yet, and the settings that it used.
  std::function<void(ByteView unread, const LineSettings& settings)> on_hang_up;
  std::function<void()> on_open;
  /// Then clients are followed only when asked, and a written byte has arrived when `write` ends.
  std::function<bool()> is_patient;

  /// With `link`, also makes a symbolic link of that name for as long as the terminal exists.
  Pty(EventLoop& loop, Path link, bool keeps_settings);
  Pty(const Pty&) = delete;
  ~Pty();

  const Path& path() const { return link_.empty() ? device_ : link_; }
  int master() const { return master_.get(); }
  const Path& device() const { return device_; }
  TerminalSettings& settings() { return *settings_; }

  /// Calls `on_hang_up` if that is due. Do this before `read`, so that clients are told apart.
  void follow_clients();
  /// Somebody is known to have it open.
  void note_client();
  /// Nobody is waited for at the end.
  void forget_clients() { clients_ = 0; }

  /// Returns what is there, up to about `most` bytes.
  Bytes read(std::size_t most);
  /// Returns false if the client has left so much unread that the byte is lost.
  bool write(Byte byte);
  /// Of what clients have written.
  std::size_t unread() const;
  /// Drops what they have not read.
  void flush_input();

 private:
  struct Traffic {
    bool closed = false;
    bool changed_hands = false;
  };

  void make_link();
  Traffic read_notifications();
  void probe();
  bool is_exclusive() const;

  Path device_;
  Path link_;
  bool keeps_settings_;
  std::optional<TerminalSettings> settings_;
  Descriptor master_;
  // Without a slave of our own the master would poll as hung up for ever between clients, and
  // nobody could undo a dead client's TIOCEXCL.
  Descriptor slave_;
  Descriptor notifications_;
  std::unique_ptr<EventLoop::Watch> watch_;
  int clients_ = 0;  // A hint only: inotify merges events.
  bool own_opening_is_due_ = false;
  bool opened_ = false;
  bool vacant_ = true;
  Bytes read_ahead_;
};

}  // namespace camsim
