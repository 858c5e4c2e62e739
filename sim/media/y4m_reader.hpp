// YUV4MPEG2 video as a scene, from a file, which repeats, or a pipe, whose last frame stays.
#pragma once

#include <memory>
#include <optional>

#include "models/imaging/scene/footage.hpp"
#include "sim/base/files.hpp"
#include "sim/media/ycbcr_rows.hpp"

namespace camsim::media {

inline constexpr std::string_view y4m_signature = "YUV4MPEG2 ";

class Y4mReader : public imaging::Footage {
 public:
  /// The caller has already read `y4m_signature` from `file`.
  explicit Y4mReader(InputFile file);

  /// Moves on to the frame at `time`, which counts from the first frame and never goes back. Waits
  /// for a pipe's writer. Returns a number that changes whenever the frame does.
  std::int64_t show(Time time) override;
  Shape shape() const override { return {width_, height_, pixel_aspect_}; }
  void read_row(int y, const std::array<std::int16_t*, 3>& out) const override {
    read_columns(y, 0, width_, out);
  }
  void read_columns(int y, int first, int end,
                    const std::array<std::int16_t*, 3>& out) const override;

  /// The number of the frame at `time`, which goes on counting when the video repeats.
  Tick frame_at(Time time) const { return Clock(rate_).tick_at(time); }
  Time start_of(Tick frame) const { return Clock(rate_).time_of(frame); }
  /// Whether a file of so many bytes has whole frames with plain headers, and nothing else.
  bool is_regular(std::uintmax_t file_size) const;
  /// Two readers of one file then warn of it once between them. They must not read at once.
  void share_warnings(const Y4mReader& other) { has_warned_ = other.has_warned_; }

 private:
  std::optional<std::string> read_line();
  void read_header();
  void read_colour_space(std::string_view name);
  std::size_t chroma_width() const { return -(-width_ >> chroma_shift_[0]); }
  std::size_t chroma_size() const { return chroma_width() * -(-height_ >> chroma_shift_[1]); }
  std::size_t frame_size() const;
  bool read_frame(bool wanted);

  InputFile file_;
  std::size_t header_size_ = y4m_signature.size();
  int width_ = 0;
  int height_ = 0;
  Frequency rate_{25};
  double pixel_aspect_ = 1;
  int chroma_shift_[2] = {1, 1};
  int planes_ = 3;
  int bits_ = 8;
  bool full_range_ = false;

  std::optional<std::fpos_t> first_frame_at_;
  Tick frame_number_ = 0;
  bool ended_ = false;
  std::shared_ptr<bool> has_warned_ = std::make_shared<bool>();
  std::int64_t frames_read_ = 0;
  std::string frame_;
  std::string arriving_;  // For a pipe, whose last whole frame has to stay.
};

}  // namespace camsim::media
