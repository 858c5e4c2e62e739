#include "sim/media/scene_file.hpp"

#include <memory>

#include "sim/base/error.hpp"
#include "sim/media/ffmpeg_advice.hpp"
#include "sim/media/images.hpp"
#include "sim/media/y4m_reader.hpp"

namespace camsim::media {
namespace {

/// It plays from the time at which it became the scene.
class LateVideo : public Y4mReader {
 public:
  LateVideo(InputFile file, std::function<Time()> start)
      : Y4mReader(std::move(file)), start_(std::move(start)) {}

  std::int64_t show(Time time) override { return Y4mReader::show(time - start_()); }

 private:
  std::function<Time()> start_;
};

}  // namespace

imaging::SceneMaker load_scene(const Path& path, const std::function<Time()>& start) {
  InputFile file(path, InputFile::Content::binary);
  std::string bytes;
  file.read(bytes, y4m_signature.size());
  if (bytes == y4m_signature) {
    return imaging::scene_of_footage(std::make_shared<LateVideo>(std::move(file), start));
  }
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
