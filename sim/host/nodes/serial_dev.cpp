#include "sim/host/nodes/serial_dev.hpp"

#include <sys/ioctl.h>
#include <sys/stat.h>

#include <algorithm>
#include <functional>
#include <memory>

#include "sim/base/error.hpp"

namespace camsim {
namespace {

/// A board without handshake pins has a cable that loops RTS back to CTS, and DTR to DSR.
class ModemDriver : public TerminalDriver {
 public:
  explicit ModemDriver(std::shared_ptr<BoardLink> link)
      : link_(std::move(link)), wired_(std::ranges::count(link_->facts().inputs, "DTR") > 0) {}

  // Linux raises both outputs. One that the user, not a program, has set low stays so.
  void before_opening(std::function<void()> then) override {
    drive(lowered_, lowered_, [then = std::move(then)](int /*error*/) { then(); });
  }

  void modem_ioctl(const TrappedCall& call) override {
    const auto request = static_cast<unsigned>(call.argument(1));
    if (request == TIOCMGET) return report(call);
    const int bits = call.fetch<int>(call.argument(2));
    drive(request == TIOCMSET ? outputs : bits & outputs, request == TIOCMBIC ? 0 : bits,
          call.conclusion());
  }

 private:
  static constexpr int outputs = TIOCM_DTR | TIOCM_RTS;

  void drive(int lines, int high, const BoardLink::Done& done) {
    lowered_ = (lowered_ & ~lines) | (lines & ~high);
    if (!wired_ || lines == 0) return done(0);
    BoardLink::Levels levels;
    if ((lines & TIOCM_DTR) != 0) levels["DTR"] = (high & TIOCM_DTR) != 0;
    if ((lines & TIOCM_RTS) != 0) levels["RTS"] = (high & TIOCM_RTS) != 0;
    link_->set(levels, done);
  }

  void report(const TrappedCall& call) {
    std::vector<std::string> names{"fault.unplugged"};
    if (wired_) names.insert(names.end(), {"DTR", "RTS", "DSR", "CTS"});
    link_->get(names, [call, lowered = lowered_](int error, const BoardLink::Levels& levels) {
      if (error != 0) return call.refuse(error);
      const auto high = [&](const char* pin, int looped) {
        return levels.contains(pin) ? levels.at(pin) : (lowered & looped) == 0;
      };
      const bool plugged = !levels.at("fault.unplugged");
      int bits = 0;
      if (high("DTR", TIOCM_DTR)) bits |= TIOCM_DTR;
      if (high("RTS", TIOCM_RTS)) bits |= TIOCM_RTS;
      if (plugged && high("DSR", TIOCM_DTR)) bits |= TIOCM_DSR | TIOCM_CD;
      if (plugged && high("CTS", TIOCM_RTS)) bits |= TIOCM_CTS;
      call.answer_with([&] { return call.store(call.argument(2), bits), 0; });
    });
  }

  std::shared_ptr<BoardLink> link_;
  bool wired_;
  int lowered_ = 0;
};

}  // namespace

void add_serial_dev(VirtualFiles& files, const std::shared_ptr<BoardLink>& link, const Path& port,
                    const std::vector<std::string>& aliases) {
  struct stat status {};
  if (stat(port.c_str(), &status) != 0) fail_errno("cannot find {}", port.string());
  VirtualTerminal terminal{canonical(port), status.st_dev, status.st_rdev,
                           std::make_shared<ModemDriver>(link)};
  const auto add_name = [&](const std::string& path) {
    files.terminals[path] = terminal;
    if (!path.starts_with("/dev/")) return;
    // libserialport opens nothing that sysfs does not know.
    const std::string name = Path(path).lexically_relative("/dev");
    files.links["/sys/class/tty/" + name] = "../../devices/platform/camsim/tty/" + name;
  };
  add_name(terminal.device);
  add_name(port.lexically_normal());
  terminal.is_alias = true;
  for (const std::string& alias : aliases) add_name(alias);
}

}  // namespace camsim
