#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace fastfill {

// Runs pieces of work in the order of their arrival. It starts a thread only when all others are
// busy, and keeps it until the pool is destroyed.
class ThreadPool {
 public:
  ThreadPool() = default;
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;

  // Waits for the work that has begun, and drops the rest.
  ~ThreadPool() {
    {
      const std::lock_guard lock(mutex_);
      isStopping_ = true;
    }
    changed_.notify_all();
    for (std::thread& thread : threads_) thread.join();
  }

  // `work` must not throw. Returns false if it cannot run, because the system allows no thread.
  bool post(std::function<void()> work, size_t mostThreads) {
    std::unique_lock lock(mutex_);
    if (waiting_.size() >= idleThreads_ && threads_.size() < mostThreads) addThread();
    if (threads_.empty()) return false;
    waiting_.push_back(std::move(work));
    lock.unlock();
    changed_.notify_one();
    return true;
  }

 private:
  void addThread() {
    try {
      threads_.emplace_back([this] { serve(); });
      ++idleThreads_;
    } catch (const std::system_error&) {
      // The threads that exist do the same work.
    }
  }

  void serve() {
    std::unique_lock lock(mutex_);
    while (true) {
      changed_.wait(lock, [&] { return isStopping_ || !waiting_.empty(); });
      if (isStopping_) return;
      const std::function<void()> work = std::move(waiting_.front());
      waiting_.pop_front();
      --idleThreads_;
      lock.unlock();
      work();
      lock.lock();
      ++idleThreads_;
    }
  }

  std::mutex mutex_;  // Guards all members below.
  std::condition_variable changed_;
  std::deque<std::function<void()>> waiting_;
  std::vector<std::thread> threads_;
  size_t idleThreads_ = 0;
  bool isStopping_ = false;
};

}  // namespace fastfill
