#include "depth_policy.h"

#include <algorithm>

namespace fastfill {
namespace {

// A greater depth must be this much faster, so that noise is rarely taken for a gain.
constexpr double kLeastGain = 1.3;
// A measurement lasts this long at least, and for this many times the depth in requests.
constexpr double kShortestMeasurement = 0.03;
constexpr size_t kRoundsMeasured = 2;
// The seconds after a lost trial until the next one. Each further loss doubles them.
constexpr double kFirstTrialGap = 0.5;

}  // namespace

DepthPolicy::DepthPolicy(size_t first, size_t most)
    : most_(std::max(first, most)), depth_(first), accepted_(first), trialGap_(kFirstTrialGap) {}

void DepthPolicy::restart() {
  requests_ = 0;
  amount_ = 0;
}

void DepthPolicy::record(uint64_t amount, double now) {
  // The first round of requests is not measured, because it may have started at another depth.
  if (++requests_ <= depth_) {
    started_ = now;
    return;
  }
  amount_ += static_cast<double>(amount);
  const bool endsRound = requests_ % depth_ == 0 && requests_ > kRoundsMeasured * depth_;
  if (!endsRound || now - started_ < kShortestMeasurement) return;
  judge(amount_ / (now - started_), now);
  restart();
}

size_t DepthPolicy::doubled() const { return std::min(2 * accepted_, most_); }

// A trial must beat the measurements both before and after it. Storage is often slow at the start
// of a job, or for a moment, and the end of that would otherwise look like the trial's gain.
void DepthPolicy::judge(double rate, double now) {
  if (depth_ > accepted_) {
    trialRate_ = rate;
    depth_ = accepted_;
    return;
  }
  const double rateToBeat = kLeastGain * std::max(acceptedRate_, rate);
  acceptedRate_ = rate;
  if (trialRate_ && *trialRate_ >= rateToBeat) {
    accepted_ = doubled();
    acceptedRate_ = *trialRate_;
  } else if (trialRate_) {
    nextTrial_ = now + trialGap_;
    trialGap_ *= 2;
  }
  trialRate_.reset();
  depth_ = now >= nextTrial_ ? doubled() : accepted_;
}

}  // namespace fastfill
