#pragma once

#include <cstdint>

namespace fastfill {

// `--io auto`: chooses between direct and buffered writes by timing both on the job itself. It
// stays with the faster, and gives the other a short trial whenever the last trial's cost has
// shrunk to a small fraction of the time since. Times are seconds from the start of the job.
class IoPolicy {
 public:
  IoPolicy(bool startDirect, uint64_t length) : faster_(startDirect), bytesLeft_(length) {}

  bool wantsDirect() const { return faster_ != inTrial_; }
  // The first write of a trial runs alone, since it may be very slow.
  bool wantsSoloWrite() const { return inTrial_ && paces_[!faster_].writes == 0; }

  // Call as each write ends.
  void record(bool direct, uint64_t bytes, double now);

 private:
  // Sums in which older writes fade.
  struct Pace {
    double bytes = 0;
    double seconds = 0;
    uint64_t writes = 0;
  };

  double rate(bool direct) const;
  double score(bool direct) const;
  double secondsLeft() const;
  void judgeTrial(double now);

  Pace paces_[2];  // buffered, direct
  bool faster_;    // true for direct
  bool inTrial_ = false;
  uint64_t bytesLeft_;
  double lastWriteEnd_ = 0;
  double nextTrial_ = 0;
  double trialCost_ = 0;  // against staying with the faster way
};

}  // namespace fastfill
