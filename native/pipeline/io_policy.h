#pragma once

#include <cstdint>

namespace fastfill {

// Implements `--io auto`, which chooses between direct and buffered writes by timing both on the
// job itself. It uses the faster mode, and now and then gives the other a short trial. The next
// trial comes when the time lost in the last one is a small share of the time since. All times are
// in seconds from the start. src/engine/node/io-policy.ts has the same rule.
class IoPolicy {
 public:
  // `cacheRoom` is how many of the last bytes could stay in the cache when the job returns.
  IoPolicy(bool startDirect, uint64_t length, uint64_t cacheRoom)
      : faster_(startDirect), bytesLeft_(length), cacheRoom_(cacheRoom) {}

  bool wantsDirect() const { return faster_ != inTrial_; }
  // Whether the next write should run alone. The first write of a trial does, because it may be
  // very slow.
  bool wantsSoloWrite() const { return inTrial_ && paces_[!faster_].writes == 0; }

  // Call this as each write ends.
  void record(bool direct, uint64_t bytes, double now);

 private:
  // The recent bytes and seconds of one mode. Older writes count less and less.
  struct Pace {
    double bytes = 0;
    double seconds = 0;
    uint64_t writes = 0;
  };

  double rate(bool direct) const;
  double score(bool direct) const;
  double secondsLeft() const;
  void judgeTrial(double now);

  Pace paces_[2];  // Index 0 is for buffered writes, and 1 for direct ones.
  bool faster_;    // True if direct writes are the faster.
  bool inTrial_ = false;
  uint64_t bytesLeft_;
  uint64_t cacheRoom_;
  double lastWriteEnd_ = 0;
  double nextTrial_ = 0;
  double rateAtLastTrial_ = 0;
  double trialCost_ = 0;  // The seconds that the trial has lost against the faster mode.
};

}  // namespace fastfill
