// The core's platform in the command and in libcamsim.
#include <spdlog/sinks/stdout_color_sinks.h>
#include <spdlog/spdlog.h>

#include <atomic>

#include "sim/base/error.hpp"
#include "sim/host/os/linux_files.hpp"
#include "sim/host/os/plugins.hpp"
#include "sim/host/os/raw_files.hpp"
#include "sim/host/os/second_thread.hpp"
#include "sim/host/os/signals.hpp"

namespace camsim {
namespace {

class LinuxPlatform : public Platform {
 public:
  std::unique_ptr<OutputFile> create_file(const Path& path) override {
    return std::make_unique<LinuxOutputFile>(path);
  }

  std::unique_ptr<LockedFile> lock_file(const Path& path, std::string_view contents) override {
    return std::make_unique<LinuxLockedFile>(path, contents);
  }

  Path create_private_folder(const Path& parent) override {
    std::string name = parent / "camsim-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) fail_errno("cannot create {}", name);
    return name;
  }

  std::unique_ptr<SideWork> side_work() override { return work_on_second_thread(); }

  std::vector<Plugin> load_plugins() override { return load_plugins_on_board_path(); }

  std::string encode_raw(const imaging::SensorFrame& frame, RawFormat format) override {
    return encode_in_module(frame, format);
  }

  void log(LogLevel level, std::string_view text) override {
    static const auto logger = [] {
      auto created = spdlog::stderr_color_mt("camsim");
      created->set_pattern("%n: %^%l%$: %v");
      created->set_level(spdlog::level::debug);
      return created;
    }();
    clear_progress();
    logger->log(
        static_cast<spdlog::level::level_enum>(spdlog::level::debug + static_cast<int>(level)),
        text);
  }

  /// A terminal gets one line that is redrawn; a log gets a new one every few seconds.
  std::chrono::milliseconds show_progress(std::string_view line) override {
    const bool terminal = isatty(STDERR_FILENO) != 0;
    shows_progress_ = terminal;
    write_fully(STDERR_FILENO,
                terminal ? fmt::format("\r{}\033[K", line) : fmt::format("{}\n", line));
    return std::chrono::milliseconds(terminal ? 100 : 5000);
  }

  void clear_progress() override {
    if (shows_progress_.exchange(false)) write_fully(STDERR_FILENO, "\r\033[K");
  }

  bool stop_requested() override { return stop_request().signal != 0; }

 private:
  std::atomic<bool> shows_progress_ = false;
};

}  // namespace
}  // namespace camsim

camsim::Platform* camsim_platform() {
  // It is never destroyed, because another simulator may close its boards as the process exits.
  static auto* const instance = new camsim::LinuxPlatform;
  return instance;
}
