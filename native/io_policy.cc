#include "io_policy.h"

#include <algorithm>

namespace fastfill {
namespace {

constexpr double kFade = 0.97;
constexpr uint64_t kWritesToJudge = 8;
constexpr double kTrialShare = 0.01;   // of the time, at most, is lost to trials
constexpr double kShortestGap = 0.02;  // between trials; and a job nearer its end has none
constexpr double kDirectBonus = 1.1;   // it spares the processor and other programs' cache

}  // namespace

double IoPolicy::rate(bool direct) const {
  return paces_[direct].bytes / std::max(paces_[direct].seconds, 1e-9);
}

double IoPolicy::merit(bool direct) const { return rate(direct) * (direct ? kDirectBonus : 1); }

void IoPolicy::record(bool direct, uint64_t bytes, double now) {
  Pace& pace = paces_[direct];
  pace = {pace.bytes * kFade + static_cast<double>(bytes),
          pace.seconds * kFade + (now - lastWriteEnd_), pace.writes + 1};
  lastWriteEnd_ = now;
  bytesLeft_ -= std::min(bytes, bytesLeft_);
  if (direct != wantsDirect()) return;  // it was in flight when the choice changed

  if (inTrial_) return judgeTrial(now);
  const bool overtaken = merit(!leader_) > merit(leader_);
  const bool trialDue = now >= nextTrial_ || overtaken;
  const bool timeLeft = static_cast<double>(bytesLeft_) > kShortestGap * rate(leader_);
  const bool paceKnown = pace.writes >= kWritesToJudge || pace.seconds >= kShortestGap;
  if (trialDue && timeLeft && paceKnown) {
    inTrial_ = true;
    paces_[!leader_] = {};
  }
}

void IoPolicy::judgeTrial(double now) {
  const Pace& challenger = paces_[!leader_];
  const bool hopeless = merit(!leader_) < merit(leader_) / 2;
  if (!hopeless && challenger.writes < kWritesToJudge) return;
  const double lost = challenger.seconds - challenger.bytes / rate(leader_);
  nextTrial_ = now + std::max(kShortestGap, lost / kTrialShare);
  inTrial_ = false;
  if (merit(!leader_) > merit(leader_)) leader_ = !leader_;
}

}  // namespace fastfill
