#pragma once

#include "sim/base/files.hpp"

namespace camsim::media {

/// The shell command that makes a scene of a file in a format that only ffmpeg reads.
std::string ffmpeg_conversion(const Path& path);

}  // namespace camsim::media
