#pragma once

#include <napi.h>

#include <atomic>
#include <list>
#include <optional>

#include "../content/generator.h"
#include "../pipeline/thread_pool.h"

namespace fastfill {

// Fills JavaScript's buffers on other threads, for all streams of one Node environment. It keeps
// the event loop alive only while a buffer is being filled.
//
// When a worker is terminated, a cleanup hook joins the threads. As in watched_job.h, that comes
// before Node frees the thread-safe function and the buffers.
class Background {
 public:
  explicit Background(Napi::Env env) : env_(env) {
    const Napi::String name = Napi::String::New(env, "fastfill");
    require(napi_create_threadsafe_function(env, nullptr, nullptr, name, 0, 1, nullptr, nullptr,
                                            this, onFilled, &signal_) == napi_ok,
            "a thread-safe function");
    napi_unref_threadsafe_function(env, signal_);
    napi_add_env_cleanup_hook(env, tearDown, this);
  }

  // Runs `work` on another thread, and keeps `buffer` from being collected meanwhile. `done` is
  // then told whether the work has succeeded. Returns false if no thread is to be had.
  bool fill(Napi::Object buffer, std::function<void()> work, Napi::Function done,
            size_t mostThreads) {
    if (!pool_) return false;
    Pending& pending = pending_.emplace_back();
    pending.buffer = Napi::Persistent(buffer);
    pending.done = Napi::Persistent(done);
    pending.place = std::prev(pending_.end());
    const auto workAndSignal = [&pending, work = std::move(work), signal = signal_] {
      try {
        work();
        pending.hasSucceeded = true;
      } catch (const std::exception&) {
        // JavaScript repeats the work on its own thread, where the exception can be thrown.
      }
      napi_call_threadsafe_function(signal, &pending, napi_tsfn_nonblocking);
    };
    const bool isPosted = pool_->post(workAndSignal, mostThreads);
    if (!isPosted) pending_.pop_back();
    if (isPosted) napi_ref_threadsafe_function(env_, signal_);
    return isPosted;
  }

 private:
  struct Pending {
    Napi::ObjectReference buffer;
    Napi::FunctionReference done;
    std::list<Pending>::iterator place;
    std::atomic<bool> hasSucceeded = false;
  };

  static void onFilled(napi_env env, napi_value, void* context, void* data) {
    // Without an environment, Node is only emptying the queue, and this object may be gone.
    if (env == nullptr) return;
    auto& self = *static_cast<Background*>(context);
    if (!self.pool_) return;
    const auto& pending = *static_cast<Pending*>(data);
    const napi_value done = pending.done.Value();
    const napi_value hasSucceeded = Napi::Boolean::New(env, pending.hasSucceeded);
    self.pending_.erase(pending.place);
    if (self.pending_.empty()) napi_unref_threadsafe_function(env, self.signal_);
    // The plain call throws nothing if the worker is being terminated.
    napi_call_function(env, Napi::Env(env).Undefined(), done, 1, &hasSucceeded, nullptr);
  }

  static void tearDown(void* data) {
    auto& self = *static_cast<Background*>(data);
    self.pool_.reset();
    self.pending_.clear();
  }

  napi_env env_;
  napi_threadsafe_function signal_ = nullptr;
  std::list<Pending> pending_;  // Only JavaScript's thread changes this list.
  std::optional<ThreadPool> pool_ = std::optional<ThreadPool>(std::in_place);
};

}  // namespace fastfill
