#include "sim/host/link/shared_frame.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/uio.h>

#include "sim/base/error.hpp"

namespace camsim {
namespace {

/// With preadv or pwritev. Returns whether all was moved.
template <typename Move>
bool move_planes(Move move, const Descriptor& file, const imaging::Picture& picture) {
  std::vector<iovec> parts;
  ssize_t size = 0;
  for (const auto* plane : {&picture.y, &picture.cb, &picture.cr}) {
    parts.push_back({const_cast<Byte*>(plane->values.data()), plane->values.size()});
    size += std::ssize(plane->values);
  }
  return move(file.get(), parts.data(), 3, 0) == size;
}

}  // namespace

void SharedFrame::put(const imaging::Picture& picture, bool damaged) {
  Descriptor& file = files_[0];
  if (!file) file = Descriptor(memfd_create("frame", MFD_CLOEXEC));
  waiting_ = move_planes(pwritev, file, picture);
  label_ = {fmt::format("/proc/{}/fd/{}", getpid(), file.get()),
            picture.y.width,
            picture.y.height,
            !picture.cb.values.empty(),
            picture.interlaced,
            picture.pixel_aspect,
            {picture.rate.numerator, picture.rate.denominator},
            picture.start.count(),
            damaged};
}

SharedFrame::Label SharedFrame::hand_over() {
  waiting_ = false;
  std::swap(files_[0], files_[1]);
  return label_;
}

void SharedFrame::fetch(const Label& label, imaging::Picture& picture) {
  const auto resize = [&](imaging::Plane<Byte>& plane, int width) {
    if (plane.width != width || plane.height != label.height) plane = {width, label.height};
  };
  resize(picture.y, label.width);
  for (auto* plane : {&picture.cb, &picture.cr})
    resize(*plane, label.has_chroma ? label.width / 2 : 0);
  picture.interlaced = label.interlaced;
  picture.pixel_aspect = label.pixel_aspect;
  picture.rate = {label.rate[0], label.rate[1]};
  picture.start = Time(label.start);
  if (!move_planes(preadv, Descriptor(open(label.file.c_str(), O_RDONLY | O_CLOEXEC)), picture))
    fail_errno("cannot read the board's frames from {}", label.file);
}

}  // namespace camsim
