#pragma once

#include <algorithm>

#include "control.h"

namespace fastfill {

class RateLimiter {
 public:
  // The rate counts bytes or lines. 0 means no limit.
  explicit RateLimiter(uint64_t perSecond) : rate_(static_cast<double>(perSecond)) {}

  // Waits until `amount` more may be written. It comes before the write, so the job is never ahead.
  void admit(size_t amount, Control& control) {
    if (rate_ == 0) return;
    const double now = secondsSince(start_);
    due_ = std::max(due_, now - kLongestCatchUp) + static_cast<double>(amount) / rate_;
    if (due_ > now) control.sleep(due_ - now);
  }

 private:
  // After a stall, the job may run faster to make up for at most this many seconds.
  static constexpr double kLongestCatchUp = 0.1;

  double rate_;
  Clock::time_point start_ = Clock::now();
  double due_ = 0;
};

}  // namespace fastfill
