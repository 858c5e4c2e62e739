#include "sim/media/scene_file.hpp"

#include <memory>

#include "sim/base/error.hpp"
#include "sim/media/ffmpeg_advice.hpp"
#include "sim/media/images.hpp"
#include "sim/media/read_ahead.hpp"
#include "sim/media/y4m_reader.hpp"

namespace camsim::media {
namespace {

/// It plays from the time at which it became the scene.
class LateVideo : public imaging::Footage {
 public:
  LateVideo(std::shared_ptr<Y4mReader> reader, std::function<Time()> start)
      : reader_(std::move(reader)), start_(std::move(start)) {}

  std::int64_t show(Time time) override { return reader_->show(time - start_()); }
  Shape shape() const override { return reader_->shape(); }
  void read_row(int y, const std::array<std::int16_t*, 3>& out) const override {
    reader_->read_row(y, out);
  }
  void read_columns(int y, int first, int end,
                    const std::array<std::int16_t*, 3>& out) const override {
    reader_->read_columns(y, first, end, out);
  }

 private:
  std::shared_ptr<Y4mReader> reader_;
  std::function<Time()> start_;
};

/// A second reader has to find the very same frames.
std::shared_ptr<Y4mReader> second_reader(const Y4mReader& first, const Path& path) {
  std::error_code error;
  const std::uintmax_t size = file_size(path, error);
  if (path == "-" || error || !first.is_regular(size)) return nullptr;
  InputFile file(path, InputFile::Content::binary);
  file.skip(y4m_signature.size());
  auto second = std::make_shared<Y4mReader>(std::move(file));
  second->share_warnings(first);
  return second;
}

imaging::SceneMaker load_video(InputFile file, const std::function<Time()>& start) {
  const Path path = file.path();
  const auto reader = std::make_shared<Y4mReader>(std::move(file));
  auto side_work = platform().side_work();
  if (const auto second = side_work ? second_reader(*reader, path) : nullptr)
    return scene_read_ahead({reader, second}, start, std::move(side_work));
  return imaging::scene_of_footage(std::make_shared<LateVideo>(reader, start));
}

}  // namespace

imaging::SceneMaker load_scene(const Path& path, const std::function<Time()>& start) {
  InputFile file(path, InputFile::Content::binary);
  std::string bytes;
  file.read(bytes, y4m_signature.size());
  if (bytes == y4m_signature) return load_video(std::move(file), start);
  file.read(bytes, image_signature_size);
  auto image = std::make_shared<const imaging::Image>(within(path.string(), [&] {
    if (bytes.empty()) fail("the file is empty");
    if (!starts_like_image(bytes))
      fail("not a PNG, JPEG, BMP, PNM or Y4M file; convert it with: {}", ffmpeg_conversion(path));
    return decode_image(bytes + file.read_all(largest_image_file));
  }));
  return imaging::scene_of_images([image](Time /*time*/) { return image; });
}

}  // namespace camsim::media
