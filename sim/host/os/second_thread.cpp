#include "sim/host/os/second_thread.hpp"

#include <pthread.h>
#include <sched.h>

#include <atomic>
#include <condition_variable>
#include <csignal>
#include <cstdlib>
#include <deque>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>

namespace camsim {
namespace {

struct SideJob {
  std::function<bool()> step;
  std::atomic<bool> is_stopped = false;
  std::exception_ptr error;

  void run() {
    try {
      while (!is_stopped && step()) continue;
    } catch (...) {
      error = std::current_exception();
    }
  }
};

class SecondThread {
 public:
  static SecondThread& instance() {
    static const bool is_set_up = [] {
      current() = new SecondThread;
      // A child has no copy of the thread, so it leaves the parent's object, locked as it is.
      pthread_atfork([] { current()->await_idle().release(); }, [] { current()->mutex_.unlock(); },
                     [] { current() = new SecondThread; });
      // A program may exit with its boards open, and a job needs the tables that go then.
      return std::atexit([] { current()->await_idle(); }) == 0;
    }();
    static_cast<void>(is_set_up);
    return *current();
  }

  void add(SideJob& job) {
    {
      const std::lock_guard lock(mutex_);
      if (!has_thread_ && !start_thread()) return job.run();
      waiting_.push_back(&job);
    }
    added_.notify_one();
  }

  /// Returns when the thread has done with `job`. Returns false if it never began.
  bool take_back(SideJob& job) {
    std::unique_lock lock(mutex_);
    if (std::erase(waiting_, &job) > 0) return ended_.notify_all(), false;
    lock.unlock();
    // A step is mostly over sooner than a sleeper could be woken.
    const auto patience = std::chrono::steady_clock::now() + std::chrono::microseconds(50);
    while (running_ == &job && std::chrono::steady_clock::now() < patience) continue;
    lock.lock();
    ended_.wait(lock, [&] { return running_ != &job; });
    return true;
  }

 private:
  /// It is never destroyed, as the thread never ends.
  static SecondThread*& current() {
    static SecondThread* thread = nullptr;
    return thread;
  }

  std::unique_lock<std::mutex> await_idle() {
    std::unique_lock lock(mutex_);
    ended_.wait(lock, [this] { return waiting_.empty() && running_ == nullptr; });
    return lock;
  }

  bool start_thread() {
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    try {
      std::thread([this] { work(); }).detach();
      has_thread_ = true;
    } catch (const std::system_error&) {
      has_thread_ = false;  // At the limit of processes.
    }
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
    return has_thread_;
  }

  [[noreturn]] void work() {
    for (std::unique_lock lock(mutex_);;) {
      added_.wait(lock, [this] { return !waiting_.empty(); });
      running_ = waiting_.front();
      waiting_.pop_front();
      lock.unlock();
      running_.load()->run();
      lock.lock();
      running_ = nullptr;
      ended_.notify_all();
    }
  }

  std::mutex mutex_;
  std::condition_variable added_, ended_;
  std::deque<SideJob*> waiting_;
  std::atomic<SideJob*> running_ = nullptr;
  bool has_thread_ = false;
};

class ThreadedWork : public Platform::SideWork {
 public:
  ThreadedWork() = default;
  ThreadedWork(const ThreadedWork&) = delete;
  ~ThreadedWork() override {
    job_.is_stopped = true;
    SecondThread::instance().take_back(job_);
  }

  void start(std::function<bool()> step) override {
    job_.step = std::move(step);
    job_.is_stopped = false;
    SecondThread::instance().add(job_);
  }

  void finish() override {
    if (!SecondThread::instance().take_back(job_)) job_.run();
    if (job_.error) std::rethrow_exception(std::exchange(job_.error, nullptr));
  }

  void stop() override {
    job_.is_stopped = true;
    finish();
  }

 private:
  SideJob job_;
};

}  // namespace

std::unique_ptr<Platform::SideWork> work_on_second_thread() {
  cpu_set_t processors;
  if (sched_getaffinity(0, sizeof processors, &processors) == 0 && CPU_COUNT(&processors) < 2)
    return nullptr;
  return std::make_unique<ThreadedWork>();
}

}  // namespace camsim
