// Files that the build puts into the program.
#pragma once

#include <span>
#include <string_view>

namespace camsim {

struct EmbeddedFile {
  std::string_view name;
  std::string_view bytes;
};

/// The lab's page and lessons, the built-in timing rules, and the pattern of a Verilog module.
std::span<const EmbeddedFile> embedded_files();

/// The bytes of the embedded file of this name; empty if there is none.
inline std::string_view embedded_file(std::string_view name) {
  for (const EmbeddedFile& file : embedded_files()) {
    if (file.name == name) return file.bytes;
  }
  return {};
}

}  // namespace camsim
