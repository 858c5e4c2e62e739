// All that the core asks of the system beyond standard C++.
//
// A program that links the core defines `camsim_platform`. The library camsim_linux does so for
// the command and for libcamsim. Any other program returns a plain `Platform`, whose functions do
// what standard C++ can, or an object that overrides some of them.
#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace camsim {

using Path = std::filesystem::path;

struct BoardType;

namespace imaging {
struct SensorFrame;
}

enum class RawFormat { fits, tiff };

enum class LogLevel { debug, info, warning, error };

/// Its functions throw InputError for what goes wrong.
class Platform {
 public:
  /// A file being written. Unless it is committed, the file that it was to replace stays as it is.
  class OutputFile {
   public:
    virtual ~OutputFile() = default;
    virtual void write(std::string_view bytes) = 0;
    /// Puts the file in its place in one step, and closes it.
    virtual void commit() = 0;
  };

  /// A file that no other camsim may keep for as long as this object exists.
  class LockedFile {
   public:
    virtual ~LockedFile() = default;
    /// Whether the file was there when it was locked. If not, `replace` creates it.
    virtual bool existed() const = 0;
    /// Gives the file new contents in one step, and keeps the lock.
    virtual void replace(std::string_view bytes) = 0;
  };

  /// Does one job at a time on a second thread, as far as that gets to it. A job may touch only
  /// what the caller leaves alone until `finish` or `stop` has returned, and those two throw what
  /// the job has thrown. The destructor stops the job.
  class SideWork {
   public:
    virtual ~SideWork() = default;
    /// Starts a job, which is to call `step` until that returns false. The last job must be over.
    virtual void start(std::function<bool()> step) = 0;
    /// Returns when all steps are done. The caller's own thread may do some.
    virtual void finish() = 0;
    /// Returns when the step in progress is done, and drops the rest.
    virtual void stop() = 0;
  };

  /// A file with a board of the user's own in it, or a place where one was expected.
  struct Plugin {
    std::string file;
    /// Fills in the board's type. Null if the file was refused.
    void (*describe)(BoardType* type) = nullptr;
    std::string refusal = {};
  };

  virtual ~Platform() = default;

  /// Starts a file that is to replace `path`. A pipe, a device, or "-" for standard output is
  /// written directly. The default leaves a hidden file behind if the process is killed.
  virtual std::unique_ptr<OutputFile> create_file(const Path& path);
  /// `contents`, such as "the EEPROM", is for errors. The default locks nothing.
  virtual std::unique_ptr<LockedFile> lock_file(const Path& path, std::string_view contents);
  /// Creates a folder with a new name in `parent`, for its owner alone, and returns its path.
  virtual Path create_private_folder(const Path& parent);

  /// Returns null if there is no second thread, or no processor for it. The default has none.
  virtual std::unique_ptr<SideWork> side_work() { return nullptr; }

  /// Loads the plug-ins, which stay loaded until the process ends. The default finds none.
  virtual std::vector<Plugin> load_plugins() { return {}; }

  /// Returns the bytes of a file that has this frame. The default fails.
  virtual std::string encode_raw(const imaging::SensorFrame& frame, RawFormat format);

  /// Shows one message to the user. The default prints it on standard error.
  virtual void log(LogLevel level, std::string_view text);
  /// Shows how far long work has got, and returns how soon to call again. The default is silent.
  virtual std::chrono::milliseconds show_progress(std::string_view line);
  /// Takes away what `show_progress` showed last, if that is possible.
  virtual void clear_progress() {}

  /// Whether the user has asked for all work to stop, as with Ctrl-C. It is called very often.
  virtual bool stop_requested() { return false; }
};

}  // namespace camsim

/// The program's one platform, which must stay valid until the process ends.
extern "C" camsim::Platform* camsim_platform();

namespace camsim {

inline Platform& platform() { return *camsim_platform(); }

}  // namespace camsim
