#pragma once

#include <napi.h>

#include <utility>

#include "../pipeline/job.h"

namespace fastfill {

// A job that calls a JavaScript function when it holds and when it ends.
//
// A thread-safe function must not be called once its worker is being torn down. Cleanup hooks run
// newest first, so ours joins the job's thread before that of the function runs.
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

  // Lets the event loop end. The job must have ended.
  void close() {
    if (signal_ == nullptr) return;
    napi_remove_env_cleanup_hook(env_, tearDown, this);
    napi_release_threadsafe_function(std::exchange(signal_, nullptr), napi_tsfn_release);
  }

 private:
  static void tearDown(void* data) {
    auto* self = static_cast<WatchedJob*>(data);
    self->job_->stop();
    self->signal_ = nullptr;  // Node frees it next
  }

  napi_env env_;
  napi_threadsafe_function signal_ = nullptr;
  std::optional<Job> job_;
};

}  // namespace fastfill
