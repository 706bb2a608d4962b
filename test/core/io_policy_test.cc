#include "pipeline/io_policy.h"

#include <doctest.h>

#include <algorithm>
#include <string>

namespace fastfill::test {
namespace {

constexpr double kGB = 1e9;

// Rates are in GB/s and amounts in GB.
struct Machine {
  const char* name;
  double direct;
  double cache;
  double writeback;
  double dirtyLimit;
  double cacheAfterFirstGB = cache;
  double cacheForFirst12MB = cache;
};

// The seconds until a job returns. Without a policy it writes only the one way.
double simulate(const Machine& machine, double gigabytes, uint64_t writeSize, bool direct,
                IoPolicy* policy) {
  const double amount = static_cast<double>(writeSize) / kGB;
  double now = 0;
  double dirty = 0;
  double cached = 0;
  for (double done = 0; done < gigabytes; done += amount) {
    if (policy != nullptr) direct = policy->wantsDirect();
    double seconds = amount / machine.direct;
    if (!direct) {
      const double warm = done < 1 ? machine.cache : machine.cacheAfterFirstGB;
      const double copying = amount / (cached < 0.012 ? machine.cacheForFirst12MB : warm);
      cached += amount;
      seconds = std::max(copying, (dirty + amount - machine.dirtyLimit) / machine.writeback);
      dirty = std::max(0.0, dirty + amount - seconds * machine.writeback);
    }
    now += seconds;
    if (policy != nullptr) policy->record(direct, writeSize, now);
  }
  return now;
}

TEST_CASE("auto is within 15% of the better way, beside the cost of finding it") {
  const Machine machines[] = {
      {"a fast disk", 6, 1, 1, 0.5},
      {"a fast disk without huge pages", 1.4, 4, 4, 0.5},
      {"the same, with a cache that starts cold", 1.4, 4, 4, 0.5, 4, 0.7},
      {"a disk as fast as the cache", 2, 2, 2, 0.5},
      {"a spinning disk", 0.15, 3, 0.15, 0.5},
      {"a spinning disk in a small container", 0.15, 3, 0.15, 0.03},
      {"a network volume that is slow to confirm each write", 0.03, 2, 0.25, 0.5},
      {"a cache that runs out of free pages", 3, 8, 8, 0.5, 0.4},
  };
  for (const Machine& machine : machines) {
    for (const double gigabytes : {0.02, 0.1, 0.4, 0.6, 1.0, 3.0, 10.0, 100.0}) {
      for (const uint64_t writeSize : {1 << 20, 2 << 20, 4 << 20}) {
        // A job of few, large writes has no room for a trial.
        if (writeSize > 1 << 20 && gigabytes * kGB < 200.0 * static_cast<double>(writeSize))
          continue;
        INFO(std::string(machine.name), ", ", gigabytes, " GB in writes of ", writeSize);
        IoPolicy policy(gigabytes > machine.dirtyLimit, static_cast<uint64_t>(gigabytes * kGB),
                        static_cast<uint64_t>(machine.dirtyLimit * kGB));
        const auto seconds = [&](bool direct, IoPolicy* chooser) {
          return simulate(machine, gigabytes, writeSize, direct, chooser);
        };
        const double best = std::min(seconds(true, nullptr), seconds(false, nullptr));
        const double oneDirectWrite = static_cast<double>(writeSize) / kGB / machine.direct;
        CHECK(seconds(false, &policy) < best * 1.15 + oneDirectWrite + 0.02);
      }
    }
  }
}

TEST_CASE("a trial that met a busy device is repeated when the cache slows down") {
  IoPolicy policy(false, uint64_t{3000} << 20, 0);
  double now = 0;
  for (int write = 0; write < 3000; ++write) {
    const bool direct = policy.wantsDirect();
    now += write < 1000 ? (direct ? 0.1 : 0.001) : (direct ? 0.001 : 0.01);
    policy.record(direct, 1 << 20, now);
  }
  CHECK(now < 4);
}

}  // namespace
}  // namespace fastfill::test
