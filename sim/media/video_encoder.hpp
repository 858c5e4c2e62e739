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
  /// "png", "y4m", "bt656", "cvbs" or "chroma".
  explicit VideoEncoder(std::string_view format);
  /// By its extension. Without one, Y4M.
  static VideoEncoder for_file(const Path& path);

  bool is_still() const { return format_ == Format::png; }
  imaging::VideoForm form() const;

  /// Appends a frame, after the header if it is the first. Y4M has one size and rate, so a picture
  /// of another size is centred or shrunk, and frames are repeated or dropped to keep time.
  void encode(const imaging::Picture& picture, std::string& out);

  /// For a new reader.
  void start_again() { y4m_.reset(); }
  /// After frames that were left out on purpose.
  void forgive_gap() { gap_forgiven_ = true; }

 private:
  enum class Format { png, y4m, bt656, cvbs, chroma };

  struct Y4mStream {
    int width;
    int height;
    Time period;
    Time next;
  };

  void encode_y4m(const imaging::Picture& picture, std::string& out);

  Format format_;
  std::optional<Y4mStream> y4m_;
  bool gap_forgiven_ = false;
};

}  // namespace camsim::media
