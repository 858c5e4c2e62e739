// Files that are replaced in one step, with the guarantees that only the system can give.
#pragma once

#include <string>

#include "sim/base/platform.hpp"
#include "sim/host/os/descriptor.hpp"

namespace camsim {

/// Has no name until it is committed, so a process that is killed leaves nothing behind. A link to
/// a standard stream, such as /dev/stdout, is written directly.
class LinuxOutputFile : public Platform::OutputFile {
 public:
  explicit LinuxOutputFile(const Path& path);
  LinuxOutputFile(const LinuxOutputFile&) = delete;
  ~LinuxOutputFile() override;

  void write(std::string_view bytes) override;
  void commit() override { commit_and_keep_open(); }

  int fd() const { return file_.get(); }
  /// Puts the file in its place, and hands over its descriptor for further writing.
  Descriptor commit_and_keep_open();

 private:
  Path name_;
  Path target_;  // Empty when writing directly.
  Path temporary_;
  Descriptor file_;
};

/// Locked with flock. New contents are on the disk before they take the old ones' place.
class LinuxLockedFile : public Platform::LockedFile {
 public:
  /// `contents`, such as "the EEPROM", is for errors.
  LinuxLockedFile(Path path, std::string_view contents);

  bool existed() const override { return existed_; }
  void replace(std::string_view bytes) override;

 private:
  Path path_;
  Descriptor locked_;
  bool existed_ = false;
};

}  // namespace camsim
