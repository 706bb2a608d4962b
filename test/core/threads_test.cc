// These tests run a model of a machine with 64 cores. Its generator sleeps instead of computing, so
// any number of threads can run it at once.
#include <doctest.h>

#include <future>

#include "fake_platform.h"
#include "pipeline/thread_pool.h"
#include "requests.h"

namespace fastfill::test {
namespace {

using std::chrono::milliseconds;

constexpr size_t kFirstThreads = 8;
constexpr size_t kMostThreads = 65;
constexpr size_t kChunk = 4 * kKiB;

class SleepingGenerator final : public Generator {
 public:
  explicit SleepingGenerator(milliseconds pause) : pause_(pause) {}

  void render(const Body&, uint64_t offset, uint8_t* out, size_t length) const override {
    count(+1);
    std::this_thread::sleep_for(pause_);
    for (size_t i = 0; i < length; ++i) out[i] = static_cast<uint8_t>('a' + (offset + i) % 3);
    count(-1);
  }

  size_t mostAtOnce() const { return static_cast<size_t>(mostAtOnce_); }

  size_t threads() const { return threads_.size(); }

 private:
  void count(int change) const {
    const std::lock_guard lock(mutex_);
    atOnce_ += change;
    mostAtOnce_ = std::max(mostAtOnce_, atOnce_);
    threads_.insert(std::this_thread::get_id());
  }

  const milliseconds pause_;
  mutable std::mutex mutex_;
  mutable int atOnce_ = 0;
  mutable int mostAtOnce_ = 0;
  mutable std::set<std::thread::id> threads_;
};

Request onManyCores(std::shared_ptr<const Generator> generator, size_t size) {
  Request request = patternRequest(size);
  request.tasks[0].content = std::make_shared<Content>(Content{std::move(generator), size});
  request.settings.bufferSize = kChunk;
  request.settings.threads = kFirstThreads;
  request.settings.mostThreads = kMostThreads;
  return request;
}

TEST_CASE("a costly content gets all 64 cores of the model, and no more") {
  constexpr size_t kLength = 600 * kChunk;
  FakeDisk disk;
  const auto generator = std::make_shared<SleepingGenerator>(milliseconds(100));
  Request request = onManyCores(generator, kLength);
  SUBCASE("to write") {}
  SUBCASE("to check") {
    disk.bytes = patternBytes(kLength);
    request.tasks[0].target.access = Access::kRead;
  }
  const Report report = run(request);
  REQUIRE(failureOf(report) == "none");
  CHECK(!report.outcomes[0].difference);
  CHECK(disk.bytes == patternBytes(kLength));
  CHECK(generator->mostAtOnce() >= 60);
  CHECK(generator->threads() <= kMostThreads);
}

TEST_CASE("a job that waits for its storage gets hardly any more threads") {
  constexpr size_t kLength = 100 * kChunk;
  FakeDisk disk;
  disk.onTransfer = [](const Transfer& transfer) -> std::optional<size_t> {
    std::this_thread::sleep_for(milliseconds(20));
    return transfer.length;
  };
  const auto generator = std::make_shared<SleepingGenerator>(milliseconds(2));
  REQUIRE(failureOf(run(onManyCores(generator, kLength))) == "none");
  CHECK(disk.bytes == patternBytes(kLength));
  CHECK(generator->threads() < 2 * kFirstThreads);
}

TEST_CASE("a pool runs work side by side up to its limit, and drops the rest at its end") {
  std::atomic<int> begun = 0;
  std::atomic<int> ended = 0;
  std::promise<void> gate;
  const std::shared_future<void> opened = gate.get_future();
  std::thread opener;
  {
    ThreadPool pool;
    const auto work = [&] {
      ++begun;
      opened.wait();
      ++ended;
    };
    for (int i = 0; i < 10; ++i) REQUIRE(pool.post(work, 3));
    while (begun < 3) std::this_thread::yield();
    opener = std::thread([&] {
      std::this_thread::sleep_for(milliseconds(300));
      gate.set_value();
    });
  }
  CHECK(ended == 3);
  opener.join();
  CHECK(begun == 3);
}

}  // namespace
}  // namespace fastfill::test
