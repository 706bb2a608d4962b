#pragma once

#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "../platform/platform.h"

namespace fastfill {

// One buffer for each thread. It is allocated on first use, and reused from file to file.
class Buffers {
 public:
  explicit Buffers(size_t threads) : pages_(threads) {}

  uint8_t* get(size_t thread, size_t length) {
    std::optional<platform::Pages>& pages = pages_[thread];
    if (!pages || pages->length() < length) pages.emplace(length);
    return pages->data();
  }

 private:
  std::vector<std::optional<platform::Pages>> pages_;
};

// Processes numbered chunks on several threads. Each thread takes the next chunk, prepares it, and
// then waits for its turn. So I/O starts in order, without a separate thread for it.
class Ring {
 public:
  using Step = std::function<void(size_t thread, uint64_t chunk)>;

  // Calls `step` for each chunk. The calling thread is thread 0. After all threads have ended, it
  // rethrows the first exception.
  void run(size_t threads, uint64_t chunks, const Step& step);
  // A step may call this to change how many threads take further chunks.
  void setThreads(size_t threads);

  // awaitTurn returns once every earlier chunk has called passTurn. A step must call both, or
  // neither.
  void awaitTurn(uint64_t chunk);
  void passTurn();
  // Waits until `count` steps have returned.
  void awaitCompleted(uint64_t count);
  // Starts no more steps, but lets the running ones end.
  void drain();

 private:
  struct Abandoned {};

  // Each waiting thread has its own condition variable, so that a change wakes only the threads
  // that it lets go on.
  struct Waiter {
    const std::function<bool()> isReady;
    std::condition_variable woken = {};
  };

  bool hasWork() const { return claimed_ < chunks_ && !failure_; }
  void work(size_t thread);
  void awaitCount(const uint64_t& counter, uint64_t value);
  // These two need mutex_ to be locked.
  void waitUntil(std::unique_lock<std::mutex>& lock, std::function<bool()> isReady);
  void wakeReadyWaiters();

  const Step* step_ = nullptr;
  std::mutex mutex_;  // Guards all members below.
  std::vector<Waiter*> waiters_;
  std::vector<std::thread> others_;
  size_t threads_ = 1;
  uint64_t chunks_ = 0;
  uint64_t claimed_ = 0;
  uint64_t turn_ = 0;
  uint64_t completed_ = 0;
  std::exception_ptr failure_;
};

}  // namespace fastfill
