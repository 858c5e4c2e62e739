// YUV4MPEG2 video as a scene, from a file, which repeats, or a pipe, whose last frame stays.
#pragma once

#include <memory>
#include <optional>

#include "models/imaging/scene.hpp"
#include "sim/base/files.hpp"

namespace camsim::media {

inline constexpr std::string_view y4m_signature = "YUV4MPEG2 ";

class Y4mReader {
 public:
  /// The signature has been read already.
  explicit Y4mReader(InputFile file);

  /// `time` counts from the first frame, and never goes back. Waits for a pipe's writer.
  std::shared_ptr<const imaging::Image> frame_at(Time time);

 private:
  std::optional<std::string> read_line();
  void read_header();
  void read_colour_space(std::string_view name);
  bool read_frame();
  imaging::Image convert() const;

  InputFile file_;
  int width_ = 0;
  int height_ = 0;
  Frequency rate_{25};
  double pixel_aspect_ = 1;
  int chroma_shift_[2] = {1, 1};
  int planes_ = 3;
  int bits_ = 8;
  bool full_range_ = false;

  off_t first_frame_at_ = -1;
  Tick frame_number_ = 0;
  bool ended_ = false;
  std::string frame_;
  std::shared_ptr<const imaging::Image> image_;
};

}  // namespace camsim::media
