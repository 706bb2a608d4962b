#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

namespace fastfill {

// Finds how many requests to keep in flight, which is called the depth, by timing the job itself.
// It doubles the depth for as long as that makes the job clearly faster. A network mount or a disk
// array gains from many requests. One disk does not, and so stays at the first depth.
//
// It is not safe for concurrent use. Times are in seconds from any fixed moment.
class DepthPolicy {
 public:
  DepthPolicy(size_t first, size_t most);

  size_t depth() const { return depth_; }
  size_t most() const { return most_; }

  // Call this as each request ends. `amount` is the work that it did, such as its bytes.
  void record(uint64_t amount, double now);
  // Discards the current measurement, because the job did not run at its full depth.
  void restart();

 private:
  size_t doubled() const;
  void judge(double rate, double now);

  size_t most_;
  size_t depth_;  // During a trial, this is above `accepted_`.
  size_t accepted_;
  double acceptedRate_ = 0;
  std::optional<double> trialRate_;  // Set from the end of a trial until it has been judged.
  double nextTrial_ = 0;
  double trialGap_;

  // The current measurement.
  size_t requests_ = 0;
  double amount_ = 0;
  double started_ = 0;
};

}  // namespace fastfill
