#include "sim/media/read_ahead.hpp"

#include <algorithm>
#include <utility>

namespace camsim::media {
namespace {

/// How far the video has played. It outlasts a scene, which is for one canvas.
struct Playback {
  std::array<std::shared_ptr<Y4mReader>, 2> readers;
  std::function<Time()> start;
  std::unique_ptr<Platform::SideWork> side_work;
  int reader_in_use = 0;
  Tick frame = 0;
  Time frame_start{};
  bool reads_ahead = false;
};

/// Each reader has an ordinary scene, which draws whatever rows are missing when they are asked
/// for. So the second thread only asks early, and how far it gets changes nothing.
class SceneReadAhead : public imaging::Scene {
 public:
  SceneReadAhead(std::shared_ptr<Playback> playback, const imaging::Canvas& canvas)
      : playback_(std::move(playback)), canvas_(canvas), asked_(canvas.height) {}
  SceneReadAhead(const SceneReadAhead&) = delete;

  ~SceneReadAhead() override {
    try {
      playback_->side_work->stop();
    } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): nobody saw that frame.
    }
  }

  imaging::SceneRow row(int y, Time when) override {
    show(when);
    if (!first_asked_) first_asked_ = y;
    if (std::exchange(is_new_, false) && !playback_->reads_ahead) read_ahead(y);
    asked_[y] = 1;
    return scene_of(playback_->reader_in_use).row(y, playback_->frame_start);
  }

  std::int64_t revision(Time when) override {
    show(when);
    return playback_->frame;
  }

  bool keeps_rows() const override { return !canvas_.is_large(); }

 private:
  Scene& scene_of(int reader) {
    if (!scenes_[reader]) scenes_[reader] = scene_of_footage(playback_->readers[reader])(canvas_);
    return *scenes_[reader];
  }

  void show(Time when) {
    if (std::exchange(last_asked_, when) == when) return;
    Playback& playback = *playback_;
    const Y4mReader& timing = *playback.readers[playback.reader_in_use];
    const Tick frame = timing.frame_at(when - playback.start());
    if (frame <= playback.frame) return;
    // If the sensor skips frames, there is no telling which one it will take next.
    is_new_ = frame == playback.frame + 1 && first_asked_ && !canvas_.is_large();
    earlier_first_asked_ = std::exchange(first_asked_, std::nullopt).value_or(0);
    earlier_asked_ = std::exchange(asked_, std::vector<char>(canvas_.height));
    playback.frame = frame;
    playback.frame_start = timing.start_of(frame);
    if (std::exchange(playback.reads_ahead, false)) {
      playback.reader_in_use = 1 - playback.reader_in_use;
      playback.side_work->stop();
    }
    playback.readers[playback.reader_in_use]->show(playback.frame_start);
  }

  /// A CCD asks for the same rows of each frame. A rolling shutter asks for a stretch that moves on
  /// by as much each time. `first` is the first row of this frame.
  void read_ahead(int first) {
    Playback& playback = *playback_;
    const int height = canvas_.height, reader = 1 - playback.reader_in_use;
    const int moved = 2 * (first - earlier_first_asked_ + height);
    std::vector<int> rows;
    for (int y = 0; y < height; ++y) {
      if (earlier_asked_[y] != 0) rows.push_back((y + moved) % height);
    }
    playback.reads_ahead = true;
    playback.side_work->start(
        [this, reader, rows = std::move(rows), next = std::size_t{0},
         time = playback.readers[reader]->start_of(playback.frame + 1)]() mutable {
          scene_of(reader).row(rows[next], time);
          return ++next < rows.size();
        });
  }

  std::shared_ptr<Playback> playback_;
  imaging::Canvas canvas_;
  std::array<std::unique_ptr<Scene>, 2> scenes_;
  Time last_asked_ = never;
  bool is_new_ = false;  // The frame follows the last one, and none of its rows was asked for yet.
  std::vector<char> asked_, earlier_asked_;  // The rows of this frame, and of the last one.
  std::optional<int> first_asked_;
  int earlier_first_asked_ = 0;
};

}  // namespace

imaging::SceneMaker scene_read_ahead(std::array<std::shared_ptr<Y4mReader>, 2> readers,
                                     std::function<Time()> start,
                                     std::unique_ptr<Platform::SideWork> side_work) {
  const auto playback = std::make_shared<Playback>(
      Playback{std::move(readers), std::move(start), std::move(side_work)});
  return [playback](const imaging::Canvas& canvas) {
    return std::make_unique<SceneReadAhead>(playback, canvas);
  };
}

}  // namespace camsim::media
