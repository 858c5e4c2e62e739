#pragma once

#include "models/imaging/output/picture.hpp"

namespace camsim::media {

/// The picture with each line resampled to the even width that makes its pixels square.
imaging::Picture with_square_pixels(const imaging::Picture& picture);

}  // namespace camsim::media
