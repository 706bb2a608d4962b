#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>

#include "../platform/platform.h"

namespace fastfill {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

inline double secondsSince(Clock::time_point start) {
  return Seconds(Clock::now() - start).count();
}

// What passes between a running job and the thread that watches it.
class Control {
 public:
  // `notify` is called on the job's thread, when it holds and when it ends.
  explicit Control(std::function<void()> notify = [] {}) : notify_(std::move(notify)) {}

  void notify() const { notify_(); }
  void advance(uint64_t bytes) { bytes_ += bytes; }
  uint64_t bytes() const { return bytes_; }

  void cancel() {
    const std::lock_guard lock(mutex_);
    cancelled_ = true;
    if (inUse_ != nullptr) inUse_->interrupt();
    changed_.notify_all();
  }

  void throwIfCancelled() const {
    if (cancelled_) throw platform::SystemError{"ECANCELED", ""};
  }

  void sleep(double seconds) {
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, Seconds(seconds), [&] { return cancelled_.load(); });
    throwIfCancelled();
  }

  // Waits for release() or cancel(): the watcher's last chance to call the job off.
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

  // While this lives, cancel() interrupts the handle.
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
  std::atomic<bool> cancelled_ = false;
  std::atomic<bool> held_ = false;
  platform::Handle* inUse_ = nullptr;
  std::mutex mutex_;
  std::condition_variable changed_;
};

}  // namespace fastfill
