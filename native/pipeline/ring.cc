#include "ring.h"

#include <system_error>
#include <thread>

namespace fastfill {

void Ring::run(size_t threads, uint64_t chunks, const Step& step) {
  chunks_ = chunks;
  std::vector<std::thread> others;
  others.reserve(threads - 1);
  try {
    for (size_t thread = 1; thread < threads && thread < chunks; ++thread) {
      others.emplace_back([this, thread, &step] { work(thread, step); });
    }
  } catch (const std::exception&) {
    // Out of threads: fewer threads write the same bytes.
  }
  work(0, step);
  for (std::thread& other : others) other.join();
  if (failure_) std::rethrow_exception(failure_);
}

void Ring::work(size_t thread, const Step& step) {
  std::unique_lock lock(mutex_);
  while (claimed_ < chunks_ && !failure_) {
    const uint64_t chunk = claimed_++;
    lock.unlock();
    try {
      step(thread, chunk);
      lock.lock();
      ++completed_;
    } catch (...) {
      lock.lock();
      if (!failure_) failure_ = std::current_exception();
    }
    changed_.notify_all();
  }
}

void Ring::await(const uint64_t& counter, uint64_t value) {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return counter >= value || failure_; });
  if (failure_) throw Abandoned{};
}

void Ring::awaitTurn(uint64_t chunk) { await(turn_, chunk); }

void Ring::awaitCompleted(uint64_t count) { await(completed_, count); }

void Ring::passTurn() {
  const std::lock_guard lock(mutex_);
  ++turn_;
  changed_.notify_all();
}

void Ring::drain() {
  const std::lock_guard lock(mutex_);
  chunks_ = 0;
}

}  // namespace fastfill
