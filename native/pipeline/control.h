#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <utility>

#include "../platform/platform.h"

namespace fastfill {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

inline double secondsSince(Clock::time_point start) {
  return Seconds(Clock::now() - start).count();
}

class Stopwatch {
 public:
  // Returns the seconds since the last call, or since the start.
  double lap() {
    const Clock::time_point before = std::exchange(last_, Clock::now());
    return Seconds(last_ - before).count();
  }

 private:
  Clock::time_point last_ = Clock::now();
};

// The state that a running job shares with the thread that started it: progress, cancellation and
// release.
class Control {
 public:
  // `notify` is called on the job's thread when the job waits for release, and when it ends.
  explicit Control(std::function<void()> notify = [] {}) : notify_(std::move(notify)) {}

  void notify() const { notify_(); }
  void advance(uint64_t bytes) { bytes_ += bytes; }
  uint64_t bytes() const { return bytes_; }
  void noteClosedTask() { ++closedTasks_; }
  uint64_t closedTasks() const { return closedTasks_; }

  void cancel() {
    const std::lock_guard lock(mutex_);
    cancelled_ = true;
    if (inUse_ != nullptr) inUse_->interrupt();
    changed_.notify_all();
  }

  bool isCancelled() const { return cancelled_; }

  void throwIfCancelled() const {
    if (cancelled_) throw platform::SystemError{"ECANCELED", ""};
  }

  void sleep(double seconds) {
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, Seconds(seconds), [&] { return cancelled_.load(); });
    throwIfCancelled();
  }

  // Waits for release() or cancel(). This is the caller's last chance to cancel before the file
  // gets its name.
  void hold() {
    std::unique_lock lock(mutex_);
    held_ = true;
    notify();
    changed_.wait(lock, [&] { return !held_ || cancelled_; });
  }

  bool held() const { return held_; }

  void release() {
    const std::lock_guard lock(mutex_);
    held_ = false;
    changed_.notify_all();
  }

  // While this object exists, cancel() interrupts any blocked call on the handle.
  class Interruptible {
   public:
    Interruptible(Control& control, platform::Handle& handle) : control_(control) { use(&handle); }
    Interruptible(const Interruptible&) = delete;
    Interruptible& operator=(const Interruptible&) = delete;
    ~Interruptible() { use(nullptr); }

   private:
    void use(platform::Handle* handle) {
      const std::lock_guard lock(control_.mutex_);
      control_.inUse_ = handle;
    }

    Control& control_;
  };

 private:
  std::function<void()> notify_;
  std::atomic<uint64_t> bytes_ = 0;
  std::atomic<uint64_t> closedTasks_ = 0;
  std::atomic<bool> cancelled_ = false;
  std::atomic<bool> held_ = false;
  platform::Handle* inUse_ = nullptr;
  std::mutex mutex_;
  std::condition_variable changed_;
};

}  // namespace fastfill
