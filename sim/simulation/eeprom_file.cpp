#include "sim/simulation/eeprom_file.hpp"

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"
#include "sim/formats/intel_hex.hpp"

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

EepromFile::EepromFile(Path path, EepromCells& cells)
    : path_(std::move(path)), cells_(cells), file_(platform().lock_file(path_, "the EEPROM")) {
  if (!file_->existed()) {
    save();
    return;
  }
  load_eeprom_image(path_, cells_);
  const AtomicFile trial(path_);  // Better to learn now that the folder is read-only.
}

void EepromFile::save_if_changed() {
  if (cells_.writes() != saved_writes_) save();
}

void EepromFile::save() {
  const Bytes& image = cells_.image();
  file_->replace(is_intel_hex(path_, image.size()) ? to_intel_hex(image)
                                                   : std::string(image.begin(), image.end()));
  saved_writes_ = cells_.writes();
}

}  // namespace camsim
