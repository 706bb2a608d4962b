#include "pipeline/depth_policy.h"

#include <doctest.h>

#include <algorithm>

namespace fastfill::test {
namespace {

// Plays a minute on storage that serves `lanes` requests at once, each in 10 ms. Returns the share
// of the requests that were made at the depth `wanted`.
double shareAtDepth(DepthPolicy& policy, size_t lanes, size_t wanted) {
  double all = 0, atWanted = 0;
  for (double now = 0; now < 60; ++all) {
    now += 0.01 / static_cast<double>(std::min(policy.depth(), lanes));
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

TEST_CASE("the depth never passes its limit") {
  DepthPolicy policy(4, 12);
  CHECK(shareAtDepth(policy, 1000, 12) > 0.98);
}

}  // namespace
}  // namespace fastfill::test
