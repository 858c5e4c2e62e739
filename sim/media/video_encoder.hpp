// A camera's frames as the bytes of a file.
#pragma once

#include <optional>

#include "models/imaging/output/picture.hpp"
#include "sim/base/files.hpp"

namespace camsim::media {

/// Eight bits a channel: one channel for a monochrome picture, else red, green and blue.
struct Pixels {
  int width;
  int height;
  int channels;
  Bytes samples;
};

Pixels to_pixels(const imaging::Picture& picture);
std::string to_png(const imaging::Picture& picture);

class VideoEncoder {
 public:
  /// `format` is "png", "y4m", "bt656", "cvbs", "chroma", "fits", "tiff" or "pgm".
  explicit VideoEncoder(std::string_view format);
  /// The encoder for the format that the file's extension names, or for Y4M if it has none.
  static VideoEncoder for_file(const Path& path);

  /// Whether a file of this format holds only one frame.
  bool is_still() const { return format_ == Format::png || format_ >= Format::fits; }
  /// The form of the camera's output that `encode` needs.
  imaging::VideoForm form() const;

  /// Appends a frame, after the header if it is the first. Y4M has one size and rate, so a picture
  /// of another size is centred or shrunk, and frames are repeated or dropped to keep time.
  void encode(const imaging::Picture& picture, std::string& out);

  /// Makes the next frame begin a new stream, header and all, as a new reader needs.
  void start_again() { y4m_.reset(); }
  /// Call after leaving frames out on purpose, so that repeated frames do not fill their time.
  void forgive_gap() { gap_forgiven_ = true; }

 private:
  enum class Format { png, y4m, bt656, cvbs, chroma, fits, tiff, pgm };

  struct Y4mStream {
    int width;
    int height;
    Time period;
    Time next;
  };

  void warn_of_clipping(const imaging::Picture& picture);
  void encode_y4m(const imaging::Picture& picture, std::string& out);

  Format format_;
  std::optional<Y4mStream> y4m_;
  bool gap_forgiven_ = false;
  bool has_clipped_ = false;
};

}  // namespace camsim::media
