#pragma once

#include <napi.h>

#include <utility>

#include "../pipeline/job.h"

namespace fastfill {

// A job that calls a JavaScript function when it waits for release, and when it ends.
//
// Calling a thread-safe function while its worker thread is being torn down would crash. Node runs
// cleanup hooks from the newest to the oldest, so the hook added here stops the job's thread before
// Node frees that function.
class WatchedJob {
 public:
  WatchedJob(Request request, Napi::Function listener) : env_(listener.Env()) {
    const Napi::String name = Napi::String::New(env_, "fastfill");
    require(napi_create_threadsafe_function(env_, listener, nullptr, name, 0, 1, nullptr, nullptr,
                                            nullptr, nullptr, &signal_) == napi_ok,
            "a listener");
    napi_add_env_cleanup_hook(env_, tearDown, this);
    try {
      job_.emplace(std::move(request), [signal = signal_] {
        napi_call_threadsafe_function(signal, nullptr, napi_tsfn_nonblocking);
      });
    } catch (...) {
      close();
      throw;
    }
  }
  WatchedJob(const WatchedJob&) = delete;
  WatchedJob& operator=(const WatchedJob&) = delete;
  ~WatchedJob() {
    job_->stop();
    close();
  }

  Job& job() { return *job_; }

  // Releases the listener, so that the event loop can end. Call it only after the job has ended.
  void close() {
    if (signal_ == nullptr) return;
    napi_remove_env_cleanup_hook(env_, tearDown, this);
    napi_release_threadsafe_function(std::exchange(signal_, nullptr), napi_tsfn_release);
  }

 private:
  static void tearDown(void* data) {
    auto* self = static_cast<WatchedJob*>(data);
    self->job_->stop();
    self->signal_ = nullptr;  // Node frees the function next.
  }

  napi_env env_;
  napi_threadsafe_function signal_ = nullptr;
  std::optional<Job> job_;
};

}  // namespace fastfill
