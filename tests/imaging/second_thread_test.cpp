// Footage that is read ahead, and the thread that does it.
#include <sched.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <cstring>
#include <random>

#include "sim/media/read_ahead.hpp"
#include "tests/support/catch.hpp"

using namespace camsim;

namespace {

/// Gets through all of a job, some of it or none, before anybody waits.
class FickleWork : public Platform::SideWork {
 public:
  FickleWork(std::mt19937& dice, int& steps) : dice_(dice), steps_(steps) {}

  void start(std::function<bool()> step) override {
    for (int left = static_cast<int>(dice_() % 4) * 20; left > 0 && (++steps_, step());) --left;
  }
  void finish() override { FAIL("a scene must not wait for rows that it may never need"); }
  void stop() override {}

 private:
  std::mt19937& dice_;
  int& steps_;
};

std::shared_ptr<media::Y4mReader> reader_of(const Path& path) {
  InputFile file(path, InputFile::Content::binary);
  file.skip(media::y4m_signature.size());
  return std::make_shared<media::Y4mReader>(std::move(file));
}

bool has_two_processors() {
  cpu_set_t processors;
  return sched_getaffinity(0, sizeof processors, &processors) != 0 || CPU_COUNT(&processors) > 1;
}

}  // namespace

TEST_CASE("footage is the same however far the second thread has got") {
  // From a CCD's rush to a rolling shutter that is slower than the video.
  const Time row_time = GENERATE(Time(0), Time(300us), Time(1400us), Time(50ms));
  std::mt19937 dice(row_time / 1us);
  const TemporaryFolder folder;
  std::string video = "YUV4MPEG2 W64 H48 F25:1 C420\n";
  for (int frame = 0; frame < 5; ++frame) {
    video += "FRAME\n";
    for (int n = 0; n < 64 * 48 * 3 / 2; ++n) video += static_cast<char>(dice());
  }
  const Path path = folder.path() / "a.y4m";
  write_file(path, video);

  int steps = 0;
  const imaging::SceneMaker plain = imaging::scene_of_footage(reader_of(path));
  const imaging::SceneMaker ahead = media::scene_read_ahead(
      {reader_of(path), reader_of(path)}, [] { return Time(); },
      std::make_unique<FickleWork>(dice, steps));
  Time now{};
  int wrong_rows = 0;
  for (const imaging::Canvas canvas : {imaging::Canvas{50, 40, 1.25}, {70, 30, 2}}) {
    const auto expected = plain(canvas), got = ahead(canvas);
    for (int field = 0; field < 40; ++field, now += dice() % 9 == 0 ? 130ms : 17ms) {
      for (int y = 0; y < canvas.height; ++y, now += row_time) {
        const Time when = y == 3 ? now - 30ms : now;  // As smear asks.
        for (int c = 0; c < 3; ++c) {
          wrong_rows += std::memcmp(expected->row(y, when)[c], got->row(y, when)[c],
                                    canvas.width * sizeof(std::uint16_t)) != 0;
        }
      }
    }
  }
  CHECK(wrong_rows == 0);
  CHECK(steps > 0);
}

TEST_CASE("the second thread does its jobs, hands over their errors, and survives a fork") {
  const auto work = platform().side_work();
  REQUIRE((work != nullptr) == has_two_processors());
  if (!work) return;
  std::atomic<int> steps = 0;
  // Waiting for the first step makes sure that the other thread takes it.
  const auto start_counting = [&](int most) {
    steps = 0;
    work->start([&steps, most] { return ++steps < most; });
    while (steps == 0) sched_yield();
  };

  start_counting(100'000);
  work->finish();
  CHECK(steps == 100'000);

  start_counting(INT_MAX);
  work->stop();
  CHECK(steps < INT_MAX);

  work->start([]() -> bool { throw std::runtime_error("the disk is full"); });
  CHECK_THROWS_WITH(work->finish(), "the disk is full");

  start_counting(100'000);
  const pid_t child = fork();
  if (child == 0) {
    work->finish();
    const bool was_done = steps == 100'000;
#ifndef __SANITIZE_THREAD__  // It allows no new thread after such a fork.
    start_counting(5);
    work->finish();
#endif
    _exit(was_done ? 0 : 1);
  }
  work->finish();
  int status = -1;
  waitpid(child, &status, 0);
  CHECK(status == 0);
}
