#include "io_policy.h"

#include <algorithm>

namespace fastfill {
namespace {

constexpr double kFade = 0.97;
constexpr uint64_t kWritesToJudge = 8;
constexpr double kTrialFraction = 0.01;  // The share of a long job's time that trials may waste.
// The least seconds between trials. A job with less time left starts none.
constexpr double kShortestGap = 0.02;
// One trial may waste this share of the time left, within the two bounds below.
constexpr double kTrialBudget = 0.02;
constexpr double kCheapestTrial = 0.01;
constexpr double kCostliestTrial = 0.1;
// If direct writes need this many seconds for what the cache could hold, the device is slow.
constexpr double kLongRest = 2;
// The last trial is out of date once the faster mode has fallen to this share of its rate then.
constexpr double kSlowdown = 1.0 / 3;
// Direct I/O wins a near tie, because it saves processor time and other programs' cached pages.
constexpr double kDirectBonus = 1.1;

double bonus(bool direct) { return direct ? kDirectBonus : 1; }

}  // namespace

double IoPolicy::rate(bool direct) const {
  return paces_[direct].bytes / std::max(paces_[direct].seconds, 1e-9);
}

double IoPolicy::score(bool direct) const { return rate(direct) * bonus(direct); }

double IoPolicy::secondsLeft() const { return static_cast<double>(bytesLeft_) / rate(faster_); }

void IoPolicy::record(bool direct, uint64_t bytes, double now) {
  const double seconds = now - lastWriteEnd_;
  Pace& pace = paces_[direct];
  pace = {pace.bytes * kFade + static_cast<double>(bytes), pace.seconds * kFade + seconds,
          pace.writes + 1};
  lastWriteEnd_ = now;
  const bool restFitted = bytesLeft_ <= cacheRoom_;
  bytesLeft_ -= std::min(bytes, bytesLeft_);
  // From here on the cache would never have to wait for the device, so it gets another trial.
  const bool beginsToFit = !restFitted && bytesLeft_ <= cacheRoom_;
  if (beginsToFit && faster_ && secondsLeft() > kLongRest) nextTrial_ = now;
  if (direct != wantsDirect()) return;  // This write was already running when the choice changed.

  if (inTrial_) {
    trialCost_ += seconds - static_cast<double>(bytes) * bonus(direct) / score(faster_);
    return judgeTrial(now);
  }
  const bool overtaken = score(!faster_) > score(faster_);
  const bool slowed = rate(faster_) < rateAtLastTrial_ * kSlowdown;
  const bool trialDue = now >= nextTrial_ || slowed || overtaken;
  const bool paceKnown = pace.writes >= kWritesToJudge || pace.seconds >= kShortestGap;
  if (trialDue && paceKnown && secondsLeft() > kShortestGap) {
    inTrial_ = true;
    trialCost_ = 0;
    paces_[!faster_] = {};
  }
}

// Ends a trial once it has won or used up its budget. A slow start alone does not end it: the cache
// is slow until it can reuse its own pages, and a direct write first waits for the cache's backlog.
void IoPolicy::judgeTrial(double now) {
  const bool won = paces_[!faster_].writes >= kWritesToJudge && score(!faster_) > score(faster_);
  const double budget = std::clamp(secondsLeft() * kTrialBudget, kCheapestTrial, kCostliestTrial);
  if (!won && trialCost_ < budget) return;
  nextTrial_ = now + std::max(kShortestGap, won ? 0 : trialCost_ / kTrialFraction);
  inTrial_ = false;
  if (won) faster_ = !faster_;
  rateAtLastTrial_ = rate(faster_);
}

}  // namespace fastfill
