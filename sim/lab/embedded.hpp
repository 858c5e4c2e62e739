// Files that the build puts into the program.
#pragma once

#include <span>
#include <string_view>

namespace camsim::lab {

struct EmbeddedFile {
  std::string_view name;
  std::string_view bytes;
};

/// The files of tools/lab and of scenarios/lessons.
std::span<const EmbeddedFile> embedded_files();

}  // namespace camsim::lab
