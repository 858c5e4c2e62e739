// The V4L2 calls about a capture node's one input, its standard and its formats.
#pragma once

#include <linux/videodev2.h>

#include "sim/boards/ports/video_signal.hpp"
#include "sim/host/exec/trapped_call.hpp"
#include "sim/media/raw_frame.hpp"

namespace camsim {

/// Hands an ioctl's structure to `work`, and gives it back if the request says so.
template <typename Argument, typename Work>
void answer_v4l2(const TrappedCall& call, Work work) {
  const auto direction = _IOC_DIR(static_cast<unsigned>(call.argument(1)));
  auto argument =
      (direction & _IOC_WRITE) != 0 ? call.fetch<Argument>(call.argument(2)) : Argument{};
  work(argument);
  if ((direction & _IOC_READ) != 0) call.store(call.argument(2), argument);
  call.succeed(0);
}

inline void require_valid(bool valid) {
  if (!valid) throw CallFailure{EINVAL};
}
inline void require_capture(__u32 type) { require_valid(type == V4L2_BUF_TYPE_VIDEO_CAPTURE); }

class VideoSettings {
 public:
  static constexpr __u32 read_buffers = 4;

  explicit VideoSettings(const VideoSignal& signal);

  /// Takes the camera's present signal, and returns whether its size or standard has changed. The
  /// format stays until `follow_camera`.
  bool learn(const VideoSignal& signal);
  void follow_camera();

  const media::RawLayout& layout() const { return layout_; }
  bool interlaced() const { return signal_.lines != 0; }
  /// Returns the field order that a filled buffer reports.
  v4l2_field field() const;

  /// Answers a request about the input, standard or format, and returns false for any other. While
  /// the node `has_buffers`, the format cannot change.
  bool ioctl(const TrappedCall& call, bool has_buffers);

 private:
  bool format_ioctl(const TrappedCall& call, bool has_buffers);
  bool standard_ioctl(const TrappedCall& call, bool has_buffers);

  /// Returns the sizes on offer: the camera's own, and then any with square pixels.
  std::vector<media::RawLayout> sizes(media::RawLayout::Order order) const;
  media::RawLayout nearest(const v4l2_pix_format& wanted) const;
  v4l2_field field_for(__u32 wanted) const;
  void describe(const media::RawLayout& layout, v4l2_field order, v4l2_format& format) const;
  void describe(v4l2_streamparm& parameters) const;
  void describe(v4l2_input& input) const;
  v4l2_rect whole_picture() const;
  v4l2_fract frame_interval() const;
  v4l2_std_id standard() const;

  VideoSignal signal_;
  media::RawLayout layout_{};
  v4l2_field field_ = V4L2_FIELD_ANY;
};

}  // namespace camsim
