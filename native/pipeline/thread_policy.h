#pragma once

#include <algorithm>
#include <atomic>

namespace fastfill {

// Finds how many threads a file needs for generating or comparing its content. A thread that hardly
// has to wait for its turn shows that the storage could take more, so one is added. A cheap content
// or a slow storage therefore stays at the first number, and takes no more memory.
class ThreadPolicy {
 public:
  ThreadPolicy(size_t first, size_t most) : most_(std::max(first, most)), threads_(first) {}

  size_t threads() const { return threads_; }
  size_t most() const { return most_; }

  // Call this for each chunk, with the seconds that its thread has computed and has waited.
  void record(double computed, double waited) {
    size_t threads = threads_;
    // If two threads ask at the same moment, only one is added.
    if (waited < computed * kShortWait && threads < most_) {
      threads_.compare_exchange_strong(threads, threads + 1);
    }
  }

 private:
  static constexpr double kShortWait = 0.25;

  const size_t most_;
  std::atomic<size_t> threads_;
};

}  // namespace fastfill
