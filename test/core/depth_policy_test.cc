#include "pipeline/depth_policy.h"

#include <doctest.h>

#include <algorithm>
#include <utility>

namespace fastfill::test {
namespace {

// Plays a minute on storage that serves `lanes` requests at once, each in 10 ms. Returns the share
// of the requests that were made at the depth `wanted`. Between the two times of `slow`, each
// request takes twice as long.
double shareAtDepth(DepthPolicy& policy, size_t lanes, size_t wanted,
                    std::pair<double, double> slow = {0, 0}) {
  double all = 0, atWanted = 0;
  for (double now = 0; now < 60; ++all) {
    const double seconds = now >= slow.first && now < slow.second ? 0.02 : 0.01;
    now += seconds / static_cast<double>(std::min(policy.depth(), lanes));
    if (policy.depth() == wanted) ++atWanted;
    policy.record(1 << 20, now);
  }
  return atWanted / all;
}

TEST_CASE("the depth settles at what the storage can use") {
  for (const size_t lanes : {2u, 4u, 16u, 32u}) {
    DepthPolicy policy(2, 32);
    CHECK(shareAtDepth(policy, lanes, lanes) > 0.98);
  }
}

TEST_CASE("a disk that serves one request at a time is left at the first depth") {
  DepthPolicy policy(1, 32);
  CHECK(shareAtDepth(policy, 1, 1) > 0.98);
}

TEST_CASE("the end of a slow start or of a slow moment is not taken for the gain of a trial") {
  for (int hundredths = 0; hundredths < 100; ++hundredths) {
    const double end = hundredths / 100.0;
    CAPTURE(end);
    for (const double start : {0.0, end - 0.1}) {
      DepthPolicy policy(1, 32);
      CHECK(shareAtDepth(policy, 1, 1, {start, end}) > 0.98);
    }
  }
}

TEST_CASE("the depth never passes its limit") {
  DepthPolicy policy(4, 12);
  CHECK(shareAtDepth(policy, 1000, 12) > 0.98);
}

}  // namespace
}  // namespace fastfill::test
