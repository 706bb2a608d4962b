#pragma once

#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <vector>

#include "../platform/platform.h"

namespace fastfill {

// One buffer for each thread, made on first use and kept from file to file.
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

// Works through numbered chunks on several threads. Each prepares its chunk freely,
// then waits for its turn, so that I/O is issued in order without a thread of its own.
class Ring {
 public:
  using Step = std::function<void(size_t thread, uint64_t chunk)>;

  // The caller is thread 0. Rethrows the first exception once every thread has ended.
  void run(size_t threads, uint64_t chunks, const Step& step);

  // A step that takes turns must call both, in this order.
  void awaitTurn(uint64_t chunk);
  void passTurn();

  // Waits until so many steps have returned.
  void awaitCompleted(uint64_t count);

  // Lets running steps end, and starts no more.
  void drain();

 private:
  struct Abandoned {};

  void work(size_t thread, const Step& step);
  void await(const uint64_t& counter, uint64_t value);

  std::mutex mutex_;
  std::condition_variable changed_;
  uint64_t chunks_ = 0;
  uint64_t claimed_ = 0;
  uint64_t turn_ = 0;
  uint64_t completed_ = 0;
  std::exception_ptr failure_;
};

}  // namespace fastfill
