#include "ring.h"

#include <algorithm>

namespace fastfill {

void Ring::run(size_t threads, uint64_t chunks, const Step& step) {
  chunks_ = chunks;
  step_ = &step;
  setThreads(threads);
  work(0);
  // There is no work left now, so no step can add a thread any more.
  for (std::thread& other : others_) other.join();
  if (failure_) std::rethrow_exception(failure_);
}

void Ring::setThreads(size_t threads) {
  const std::lock_guard lock(mutex_);
  if (threads == threads_ || !hasWork()) return;
  threads_ = threads;
  wakeReadyWaiters();
  try {
    for (size_t thread = others_.size() + 1; thread < threads && thread < chunks_; ++thread) {
      others_.emplace_back([this, thread] { work(thread); });
    }
  } catch (const std::exception&) {
    // No more threads can be started. Fewer threads write the same bytes.
  }
}

void Ring::work(size_t thread) {
  std::unique_lock lock(mutex_);
  try {
    while (true) {
      waitUntil(lock, [&] { return thread < threads_ || !hasWork(); });
      if (!hasWork()) break;
      const uint64_t chunk = claimed_++;
      lock.unlock();
      (*step_)(thread, chunk);
      lock.lock();
      ++completed_;
      wakeReadyWaiters();
    }
  } catch (...) {
    if (!lock.owns_lock()) lock.lock();
    if (!failure_) failure_ = std::current_exception();
  }
  wakeReadyWaiters();
}

void Ring::waitUntil(std::unique_lock<std::mutex>& lock, std::function<bool()> isReady) {
  if (isReady()) return;
  Waiter waiter = {std::move(isReady)};
  waiters_.push_back(&waiter);
  waiter.woken.wait(lock, waiter.isReady);
  waiters_.erase(std::find(waiters_.begin(), waiters_.end(), &waiter));
}

void Ring::wakeReadyWaiters() {
  for (Waiter* waiter : waiters_) {
    if (waiter->isReady()) waiter->woken.notify_one();
  }
}

void Ring::awaitCount(const uint64_t& counter, uint64_t value) {
  std::unique_lock lock(mutex_);
  waitUntil(lock, [&] { return counter >= value || failure_; });
  if (failure_) throw Abandoned{};
}

void Ring::awaitTurn(uint64_t chunk) { awaitCount(turn_, chunk); }

void Ring::awaitCompleted(uint64_t count) { awaitCount(completed_, count); }

void Ring::passTurn() {
  const std::lock_guard lock(mutex_);
  ++turn_;
  wakeReadyWaiters();
}

void Ring::drain() {
  const std::lock_guard lock(mutex_);
  chunks_ = 0;
}

}  // namespace fastfill
