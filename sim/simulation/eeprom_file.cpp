#include "sim/simulation/eeprom_file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include "sim/base/error.hpp"
#include "sim/base/intel_hex.hpp"
#include "sim/base/text.hpp"

namespace camsim {
namespace {

std::string image_as_text(const Path& path) {
  return InputFile(path, InputFile::Content::text).read_all(largest_image_file);
}

/// By its name, or else by what it holds. A binary image, too, may start with a colon.
bool is_intel_hex(const Path& path, std::size_t cells) {
  const std::string extension = extension_of(path);
  if (extension == "hex" || extension == "ihex" || extension == "ihx") return true;
  std::error_code missing_or_pipe;
  const std::uintmax_t size = file_size(path, missing_or_pipe);
  if (missing_or_pipe) return false;
  const std::string text = lower_case(trim(image_as_text(path)));
  return text.starts_with(':') &&
         (size != cells || text.find_first_not_of(":0123456789abcdef \t\r\n") == std::string::npos);
}

}  // namespace

void load_eeprom_image(const Path& path, EepromCells& cells) {
  if (is_intel_hex(path, cells.image().size())) {
    Bytes image(cells.image().size(), EepromCells::blank);
    read_intel_hex(image_as_text(path), path.string(), image);
    cells.load(std::move(image));
    return;
  }
  const std::string bytes = read_file(path, largest_image_file);
  if (bytes.size() != cells.image().size()) {
    fail("{} has {} bytes, but this board's EEPROM has {}", path.string(), bytes.size(),
         cells.image().size());
  }
  cells.load({bytes.begin(), bytes.end()});
}

EepromFile::EepromFile(Path path, EepromCells& cells) : path_(std::move(path)), cells_(cells) {
  locked_ = Descriptor(open(path_.c_str(), O_RDWR | O_CLOEXEC));
  if (!locked_ && errno == ENOENT) {
    save();
    return;
  }
  struct stat opened {};
  struct stat named {};
  if (!locked_ || fstat(locked_.get(), &opened) != 0) {
    fail_errno("cannot keep the EEPROM in {}", path_.string());
  }
  if (!S_ISREG(opened.st_mode)) fail("cannot keep the EEPROM in {}: not a file", path_.string());
  // Each save puts a new file in place, so a lock on one that has lost its name proves nothing.
  if (flock(locked_.get(), LOCK_EX | LOCK_NB) != 0 || stat(path_.c_str(), &named) != 0 ||
      named.st_ino != opened.st_ino) {
    fail("{} is in use by another camsim", path_.string());
  }
  load_eeprom_image(path_, cells_);
  const AtomicFile trial(path_);  // Better to learn now that the folder is read-only.
}

void EepromFile::save_if_changed() {
  if (cells_.writes() != saved_writes_) save();
}

void EepromFile::save() {
  AtomicFile file(path_);
  const Bytes& image = cells_.image();
  file.write(is_intel_hex(path_, image.size()) ? to_intel_hex(image)
                                               : std::string(image.begin(), image.end()));
  if (fsync(file.fd()) != 0) fail_errno("cannot write {}", path_.string());
  flock(file.fd(), LOCK_EX | LOCK_NB);
  locked_ = file.commit();
  saved_writes_ = cells_.writes();
}

}  // namespace camsim
