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

void DepthPolicy::judge(double rate, double now) {
  const bool hasLostTrial = depth_ > accepted_ && rate < kLeastGain * acceptedRate_;
  if (hasLostTrial) {
    depth_ = accepted_;
    nextTrial_ = now + trialGap_;
    trialGap_ *= 2;
    return;
  }
  accepted_ = depth_;
  acceptedRate_ = rate;
  if (now >= nextTrial_) depth_ = std::min(2 * depth_, most_);
}

}  // namespace fastfill
