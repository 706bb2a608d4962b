#include <doctest.h>

#include <random>

#include "fake_platform.h"
#include "requests.h"

namespace fastfill::test {
namespace {

using platform::SystemError;
using Count = std::optional<size_t>;

constexpr size_t kSize = 300 * kKiB + 123;

void pause(int milliseconds) {
  std::this_thread::sleep_for(std::chrono::milliseconds(milliseconds));
}

void checkComplete(const FakeDisk& disk, const Report& report, const Bytes& expected) {
  REQUIRE(failureOf(report) == "none");
  CHECK(disk.bytes == expected);
  CHECK(disk.written == expected.size());
  CHECK(disk.published);
  CHECK(disk.openHandles == 0);
}

void checkAbandoned(const FakeDisk& disk, const Report& report, const std::string& failure) {
  CHECK(failureOf(report) == failure);
  CHECK(!disk.published);
  CHECK(disk.openHandles == 0);
}

Count shortOrInterrupted(const Transfer& transfer) {
  if (transfer.number % 3 == 1) return std::nullopt;
  return transfer.number % 5 == 4 ? (transfer.length + 2) / 3 : transfer.length;
}

TEST_CASE("any size and tuning writes each byte once, through short writes and EINTR") {
  std::mt19937 random(7);
  for (int round = 0; round < 200; ++round) {
    CAPTURE(round);
    FakeDisk disk;
    disk.hasDirect = random() % 4 != 0;
    disk.hasReserve = random() % 4 != 0;
    if (random() % 2 == 0) disk.onTransfer = shortOrInterrupted;
    const size_t size = random() % 40 * 4096 + random() % 3 * (random() % 4096);
    const bool pattern = random() % 2 == 0;
    Request request = pattern ? patternRequest(size) : countingRequest(size);
    request.settings.io = static_cast<IoMode>(random() % 3);
    request.settings.bufferSize = (1 + random() % 5) * 4096;
    request.settings.threads = 1 + random() % 6;
    request.settings.inFlight = 1 + random() % 4;
    request.settings.mostInFlight = request.settings.inFlight << random() % 3;
    checkComplete(disk, run(request), pattern ? patternBytes(size) : countingBytes(size));
  }
}

TEST_CASE("the outcome says how the bytes really went") {
  FakeDisk disk;
  IoUsed expected = IoUsed::kBuffered;
  SUBCASE("direct") { expected = IoUsed::kDirect; }
  SUBCASE("direct is refused at once") { disk.hasDirect = false; }
  SUBCASE("direct is refused by the first write") {
    disk.onTransfer = [](const Transfer& transfer) -> Count {
      if (transfer.direct) throw SystemError{"EINVAL", "write"};
      return transfer.length;
    };
  }
  const Report report = run(countingRequest(kSize));
  checkComplete(disk, report, countingBytes(kSize));
  CHECK(report.outcomes[0].io == expected);
}

TEST_CASE("zeros are written where space cannot be reserved") {
  FakeDisk disk;
  SUBCASE("no fallocate") { disk.hasReserve = false; }
  SUBCASE("a fallocate that does nothing") { disk.reservesNothing = true; }
  Request request = requestFor("pattern", {0}, kSize);
  request.settings.allocation = Allocation::kReserved;
  const Report report = run(request);
  checkComplete(disk, report, Bytes(kSize));
  CHECK(report.outcomes[0].allocation == Allocation::kWritten);
}

TEST_CASE("a failure of any call is reported, and the file gets no name") {
  for (const std::string call : {"open", "write", "writeback", "fsync", "close"}) {
    FakeDisk disk;
    disk.failing[call] = "EIO";
    Request request = countingRequest(8 * kMiB);
    request.settings.io = IoMode::kBuffered;
    request.settings.dirtyLimit = kMiB;
    request.settings.sync = true;
    checkAbandoned(disk, run(request), "EIO " + call);
  }
}

TEST_CASE("a failure to reserve ends only a job that needs the answer") {
  FakeDisk disk;
  disk.failing["fallocate"] = "ENOSPC";
  Request request = countingRequest(kSize);
  request.settings.preallocation = Preallocation::kRequired;
  checkAbandoned(disk, run(request), "ENOSPC fallocate");
  checkComplete(disk, run(countingRequest(kSize)), countingBytes(kSize));
}

TEST_CASE("a failure of any one write ends every thread") {
  for (size_t failing = 0; failing <= kSize / (16 * kKiB) + 1; ++failing) {
    FakeDisk disk;
    disk.onTransfer = [&](const Transfer& transfer) -> Count {
      if (transfer.number == failing) throw SystemError{"ENOSPC", "write"};
      return transfer.length;
    };
    checkAbandoned(disk, run(countingRequest(kSize)), "ENOSPC write");
  }
}

TEST_CASE("a write that takes nothing is an error, not a loop") {
  FakeDisk disk;
  disk.onTransfer = [](const Transfer&) -> Count { return 0; };
  checkAbandoned(disk, run(patternRequest(kSize)), "EIO write");
}

TEST_CASE("a file in place keeps what was written, and frees the rest") {
  FakeDisk disk;
  disk.onTransfer = [](const Transfer& transfer) -> Count {
    if (transfer.number == 5) throw SystemError{"EIO", "write"};
    return transfer.length;
  };
  Request request = countingRequest(kSize);
  request.tasks[0].target.access = Access::kInPlace;
  checkAbandoned(disk, run(request), "EIO write");
  CHECK(disk.bytes == countingBytes(5 * 16 * kKiB));
  CHECK(disk.allocated == disk.bytes.size());
}

TEST_CASE("writes overlap only in reserved space, and only so many") {
  FakeDisk disk;
  SUBCASE("reserved") { disk.hasReserve = true; }
  SUBCASE("not reserved") { disk.hasReserve = false; }
  disk.onTransfer = [](const Transfer& transfer) -> Count {
    pause(10);
    return transfer.length;
  };
  checkComplete(disk, run(countingRequest(kSize)), countingBytes(kSize));
  CHECK(disk.mostInFlight == (disk.hasReserve ? 2 : 1));
}

TEST_CASE("on a server, writes overlap only in a temporary file that really has its length") {
  FakeDisk disk;
  disk.hasReserve = false;
  disk.onTransfer = [](const Transfer& transfer) -> Count {
    pause(10);
    return transfer.length;
  };
  Request request = countingRequest(kSize);
  request.settings.onServer = true;
  size_t expected = 1;
  SUBCASE("a temporary file") { expected = 2; }
  SUBCASE("a file in place") { request.tasks[0].target.access = Access::kInPlace; }
  SUBCASE("a mount that ignores a new length") { disk.ignoresResize = true; }
  checkComplete(disk, run(request), countingBytes(kSize));
  CHECK(disk.mostInFlight == expected);
}

TEST_CASE("an empty file is flushed where a mount might not store it otherwise") {
  for (const size_t size : {0u, 1u}) {
    FakeDisk disk;
    Request request = patternRequest(size);
    request.settings.mayNeedOrder = true;
    checkComplete(disk, run(request), patternBytes(size));
    CHECK(disk.flushed == (size == 0));
  }
}

// Two files that are written in place, side by side.
Request twoInPlaceRequest() {
  Request request = patternRequest(100);
  request.settings.filesAtOnce = 2;
  request.tasks[0].target.access = Access::kInPlace;
  request.tasks.push_back(request.tasks[0]);
  request.tasks[1].target.path = "second";
  request.groups = {{0, 1}, {1, 2}};
  return request;
}

TEST_CASE("a file in place that is complete behind a failed one is reported as left") {
  FakeDisk disk;
  disk.failing["file"] = "EIO";
  // Neither file goes on until both have been begun.
  std::atomic<int> writing = 0;
  disk.onTransfer = [&](const Transfer& transfer) -> Count {
    for (++writing; writing < 2;) pause(1);
    return transfer.length;
  };
  const Report report = run(twoInPlaceRequest());
  CHECK(report.outcomes.empty());
  CHECK(report.leftovers == std::vector<std::string>{"file", "second"});
}

TEST_CASE("a buffered job stays within its limit of dirty pages") {
  FakeDisk disk;
  Request request = patternRequest(64 * kMiB);
  request.settings.io = IoMode::kBuffered;
  request.settings.bufferSize = kMiB;
  request.settings.dirtyLimit = 16 * kMiB;
  REQUIRE(failureOf(run(request)) == "none");
  CHECK(disk.mostDirty <= 20 * kMiB);
}

TEST_CASE("auto leaves the slower way of writing") {
  for (const bool directIsSlow : {true, false}) {
    FakeDisk disk;
    disk.onTransfer = [&](const Transfer& transfer) -> Count {
      pause(transfer.direct == directIsSlow ? 100 : 1);
      return transfer.length;
    };
    Request request = patternRequest(16 * kMiB);
    request.settings.io = IoMode::kAuto;
    request.settings.bufferSize = 64 * kKiB;
    request.settings.sync = directIsSlow;  // which makes it start direct
    const Report report = run(request);
    checkComplete(disk, report, patternBytes(16 * kMiB));
    CHECK(report.outcomes[0].io == (directIsSlow ? IoUsed::kBuffered : IoUsed::kDirect));
  }
}

TEST_CASE("small files go side by side, and take their names in order") {
  for (const size_t failing : {0u, 7u, 150u, 299u, 300u}) {
    FakeDisk disk;
    disk.failing[std::to_string(failing)] = "EEXIST";
    disk.onTransfer = [](const Transfer& transfer) -> Count {
      pause(transfer.number % 9 == 0 ? 5 : 0);
      return transfer.length;
    };
    Request request = patternRequest(100);
    request.settings.filesAtOnce = 4;
    request.tasks.resize(300, Task(request.tasks[0]));
    for (size_t first = 0; first < 300; first += 10) request.groups.push_back({first, first + 10});
    std::vector<std::string> expected;
    for (size_t i = 0; i < request.tasks.size(); ++i) {
      request.tasks[i].target.path = std::to_string(i);
      if (i < failing) expected.push_back(std::to_string(i));
    }
    const Report report = run(request);
    CHECK(failureOf(report) == (failing < 300 ? "EEXIST rename" : "none"));
    CHECK(report.outcomes.size() == failing);
    CHECK(disk.names == expected);
    if (failing > 100) CHECK(disk.mostInFlight > 1);
  }
}

Request newFoldersRequest(size_t folders, size_t filesEach) {
  Request request = patternRequest(100);
  request.settings.filesAtOnce = 4;
  request.tasks.resize(folders * filesEach, Task(request.tasks[0]));
  for (size_t i = 0; i < request.tasks.size(); ++i) {
    const std::string name = std::to_string(i / filesEach) + "/" + std::to_string(i % filesEach);
    platform::Target& target = request.tasks[i].target;
    target.path = name;
    target.temporaryPath = "draft" + name;
    target.temporary = platform::Temporary::kInNewFolder;
    if (i % filesEach == 0) request.groups.push_back({i, i + filesEach});
  }
  return request;
}

TEST_CASE("a new folder gets no name after a cancellation") {
  FakeDisk disk;
  Request request = newFoldersRequest(2, 3);
  request.settings.holdLast = true;
  // The job is cancelled when all files are written, and the last folder waits for its name.
  Control control;
  std::atomic<bool> hasEnded = false;
  std::thread canceller([&] {
    while (!control.held() && !hasEnded) pause(1);
    control.cancel();
  });
  const Report report = runRequest(request, control);
  hasEnded = true;
  canceller.join();
  CHECK(failureOf(report) == "ECANCELED ");
  CHECK(report.outcomes.size() == 3);
  CHECK(disk.renamedFolders == std::vector<std::string>{"0"});
  CHECK(disk.folders == std::set<std::string>{"0"});
}

TEST_CASE("more files are in progress at once where that is faster, up to the limit") {
  constexpr size_t kFiles = 400;
  FakeDisk disk;
  disk.onTransfer = [](const Transfer& transfer) -> Count {
    pause(20);
    return transfer.length;
  };
  Request request = patternRequest(100);
  request.settings.filesAtOnce = 2;
  request.settings.mostFilesAtOnce = 8;
  request.tasks.resize(kFiles, Task(request.tasks[0]));
  for (size_t i = 0; i < kFiles; ++i) request.groups.push_back({i, i + 1});
  CHECK(run(request).outcomes.size() == kFiles);
  CHECK(disk.mostInFlight > 2);
  CHECK(disk.mostInFlight <= 8);
}

TEST_CASE("a new folder is named as a whole, unless it exists by then or a file fails") {
  constexpr size_t kFolders = 6, kFilesEach = 3;
  FakeDisk disk;
  Request request = newFoldersRequest(kFolders, kFilesEach);
  disk.folders = {"1"};
  disk.entryCounts["0"] = kFilesEach;
  disk.failing["open 3/2"] = "EIO";
  const Report report = run(request);
  CHECK(failureOf(report) == "EIO open 3/2");
  CHECK(report.outcomes.size() == 3 * kFilesEach + 2);
  CHECK(!report.opened);
  CHECK(disk.renamedFolders == std::vector<std::string>{"0", "2"});
  CHECK(disk.names == std::vector<std::string>{"1/0", "1/1", "1/2", "3/0", "3/1"});
  CHECK(disk.folders == std::set<std::string>{"0", "1", "2", "3"});
  CHECK(disk.openHandles == 0);
}

TEST_CASE("a new folder that has lost a file is not complete") {
  FakeDisk disk;
  std::string failure = "ENOENT fstat";
  size_t complete = 3;
  SUBCASE("it is listed") { disk.entryCounts["1"] = 2; }
  SUBCASE("it cannot be listed") {
    disk.failing["stat 1/1"] = "ENOENT";
    failure = "ENOENT stat 1/1";
    complete = 4;
  }
  const Report report = run(newFoldersRequest(3, 3));
  CHECK(failureOf(report) == failure);
  CHECK(report.outcomes.size() == complete);
}

TEST_CASE("more requests go in flight where that is faster, up to the limit") {
  constexpr size_t kLength = 8 * kMiB;
  FakeDisk disk;
  Request request = countingRequest(kLength);
  request.settings.inFlight = 1;
  request.settings.mostInFlight = 8;
  SUBCASE("writes") {}
  SUBCASE("reads") {
    disk.bytes = countingBytes(kLength);
    request.tasks[0].target.access = Access::kRead;
  }
  disk.onTransfer = [](const Transfer& transfer) -> Count {
    pause(20);
    return transfer.length;
  };
  const Report report = run(request);
  REQUIRE(failureOf(report) == "none");
  CHECK(!report.outcomes[0].difference);
  CHECK(disk.bytes == countingBytes(kLength));
  CHECK(disk.mostInFlight > 2);
  CHECK(disk.mostInFlight <= 8);
}

TEST_CASE("a job can be stopped wherever it waits") {
  FakeDisk disk;
  Request request = countingRequest(kSize);
  SUBCASE("on a reader that never reads") {
    disk.onTransfer = [](const Transfer&) -> Count { return std::nullopt; };
  }
  SUBCASE("for its rate") { request.settings.rate = 1; }
  SUBCASE("before the file takes its name") { request.settings.holdLast = true; }
  Job job(std::move(request));
  pause(50);
  CHECK(job.report() == nullptr);
  job.stop();
  checkAbandoned(disk, *job.report(), "ECANCELED ");
}

TEST_CASE("files in place wait for their release too") {
  FakeDisk disk;
  Request request = twoInPlaceRequest();
  request.settings.holdLast = true;
  Job job(std::move(request));
  pause(50);
  CHECK(job.report() == nullptr);
  job.stop();
  CHECK(failureOf(*job.report()) == "ECANCELED ");
}

TEST_CASE("a check finds the first difference, through short reads and EINTR") {
  for (const size_t changed : {size_t{0}, 16 * kKiB - 1, 16 * kKiB, kSize - 1, kSize}) {
    FakeDisk disk;
    disk.onTransfer = shortOrInterrupted;
    disk.bytes = countingBytes(kSize);
    for (size_t at = changed; at < kSize; at += 9999) disk.bytes[at] ^= 1;
    Request request = countingRequest(kSize);
    request.tasks[0].target.access = Access::kRead;
    const Report report = run(request);
    REQUIRE(failureOf(report) == "none");
    CHECK(report.outcomes[0].difference.value_or(kSize) == changed);
  }
}

}  // namespace
}  // namespace fastfill::test
