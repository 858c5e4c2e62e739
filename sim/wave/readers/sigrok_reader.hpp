// sigrok's session files: a zip archive with a description, and the samples in chunks.
#pragma once

#include <memory>

#include "sim/wave/readers/reader.hpp"
#include "sim/wave/readers/zip_archive.hpp"

namespace camsim::wave {

/// `archive` is the file at `path`. The errors of opening it do not name the file.
std::unique_ptr<Reader> open_sigrok(const Path& path, ZipArchive archive,
                                    const ReadOptions& options);

}  // namespace camsim::wave
