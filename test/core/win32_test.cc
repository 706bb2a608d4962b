#include <doctest.h>

#include <algorithm>

#include "fake_win32.h"
#include "requests.h"

namespace fastfill::test {
namespace {

constexpr size_t kSize = 100 * kKiB + 123;
constexpr uint64_t kGiB = 1 << 30;

Request replacing(Request request) {
  request.tasks[0].target.replace = true;
  return request;
}

Request zeros(uint64_t size, Allocation allocation) {
  Request request = requestFor("pattern", {0}, size);
  request.settings.allocation = allocation;
  return request;
}

const fake::File& onlyFile(const fake::Volume& volume) {
  REQUIRE(volume.files.size() == 1);
  const fake::File& file = *volume.files.at(L"file");
  CHECK(file.handles == 0);
  return file;
}

TEST_CASE("unbuffered writes are aligned and in order, with an exact end") {
  for (const size_t size : {size_t{1}, size_t{4095}, size_t{4096}, size_t{4097}, kSize}) {
    fake::Volume volume;
    REQUIRE(failureOf(run(countingRequest(size))) == "none");
    CHECK(onlyFile(volume).bytes == countingBytes(size));
    CHECK(onlyFile(volume).length == size);
    CHECK(volume.writtenUnbuffered == size - size % 4096);
    CHECK(volume.zeroFilled == 0);
    CHECK(volume.writtenWhileKept == 0);

    Request check = countingRequest(size);
    check.tasks[0].target.access = Access::kRead;
    CHECK(!run(check).outcomes.at(0).difference);
  }
}

TEST_CASE("a missing feature costs no byte") {
  for (const char* call : {"ReOpenFile", "Allocation"}) {
    fake::Volume volume;
    volume.faults[call] = {ERROR_NOT_SUPPORTED};
    REQUIRE(failureOf(run(patternRequest(kSize))) == "none");
    CHECK(onlyFile(volume).bytes == patternBytes(kSize));
    CHECK(volume.writtenWhileKept == 0);
  }
}

TEST_CASE("reserved and sparse files are not written, and say which they are") {
  fake::Volume volume;
  Allocation asked = Allocation::kSparse;
  Allocation expected = Allocation::kReserved;
  SUBCASE("reserved") { asked = Allocation::kReserved; }
  SUBCASE("sparse") { expected = Allocation::kSparse; }
  SUBCASE("sparse, where there are no holes") { volume.fileSystem = L"exFAT"; }
  CHECK(run(zeros(50 * kGiB, asked)).outcomes.at(0).allocation == expected);
  const fake::File& file = onlyFile(volume);
  CHECK(file.length == 50 * kGiB);
  CHECK(file.allocated == (expected == Allocation::kSparse ? 0 : file.length));
  CHECK(file.bytes.empty());
}

TEST_CASE("a failure has the code that Linux gives, and leaves only the old file") {
  const struct {
    const char* call;
    DWORD error;
    const char* failure;
  } cases[] = {
      {"CreateFile", ERROR_ACCESS_DENIED, "EACCES open"},
      {"CreateFile", ERROR_WRITE_PROTECT, "EROFS open"},
      {"WriteFile", ERROR_OPERATION_ABORTED, "ECANCELED write"},
      {"EndOfFile", ERROR_FILE_TOO_LARGE, "EFBIG fallocate"},
      {"WriteFile", ERROR_HANDLE_DISK_FULL, "ENOSPC write"},
      {"WriteFile", 1295, "EDQUOT write"},
      {"WriteFile", ERROR_CRC, "EIO write"},
      {"Flush", ERROR_IO_DEVICE, "EIO fsync"},
      {"Rename", ERROR_SHARING_VIOLATION, "EBUSY rename"},
  };
  for (const auto& [call, error, failure] : cases) {
    fake::Volume volume;
    volume.add(L"file", "abc");
    volume.faults[call] = {error};
    Request request = replacing(countingRequest(kSize));
    request.settings.sync = true;
    CHECK(failureOf(run(request)) == std::string(failure));
    CHECK(onlyFile(volume).bytes == patternBytes(3));
    CHECK(volume.slept < 3000);
  }
}

TEST_CASE("a name that is taken is left alone") {
  fake::Volume volume;
  volume.add(L"file", "abc");
  CHECK(failureOf(run(countingRequest(kSize))) == "EEXIST rename");
  CHECK(onlyFile(volume).bytes == patternBytes(3));
}

TEST_CASE("a replacement waits out a virus scanner, and keeps the permissions") {
  fake::Volume volume;
  volume.add(L"file", "old").permissions = "private";
  volume.faults["ReOpenFile"] = {ERROR_SHARING_VIOLATION, 3};
  volume.faults["Rename"] = {ERROR_ACCESS_DENIED, 8};
  REQUIRE(failureOf(run(replacing(patternRequest(kSize)))) == "none");
  CHECK(onlyFile(volume).bytes == patternBytes(kSize));
  CHECK(onlyFile(volume).permissions == "private");
}

TEST_CASE("--sync flushes the data, and then the name") {
  fake::Volume volume;
  Request request = patternRequest(kSize);
  request.settings.sync = true;
  REQUIRE(failureOf(run(request)) == "none");
  const std::vector<std::string> last(volume.calls.end() - 4, volume.calls.end());
  CHECK(last == std::vector<std::string>{"Flush", "Disposition", "Rename", "Flush"});
}

TEST_CASE("FAT32's limit is told from a full disk") {
  fake::Volume volume;
  volume.fileSystem = L"FAT32";
  CHECK(failureOf(run(zeros(4 * kGiB, Allocation::kReserved))) == "EFBIG fallocate");
  volume.capacity = kGiB;
  CHECK(failureOf(run(zeros(2 * kGiB, Allocation::kReserved))) == "ENOSPC fallocate");
  CHECK(volume.files.empty());
}

TEST_CASE("an earlier part does not cut off a later one") {
  fake::Volume volume;
  for (const uint64_t start : {64 * kKiB, 0 * kKiB}) {
    Request request = replacing(countingRequest(128 * kKiB));
    Task& task = request.tasks[0];
    task.target.access = Access::kPart;
    task.start = task.position = start;
    task.length = 64 * kKiB;
    REQUIRE(failureOf(run(request)) == "none");
  }
  CHECK(onlyFile(volume).bytes == countingBytes(128 * kKiB));
  CHECK(volume.zeroFilled == 0);
}

TEST_CASE("a read-only file is replaced on any volume, and its attributes are kept") {
  for (const wchar_t* fileSystem : {L"NTFS", L"exFAT"}) {
    fake::Volume volume;
    volume.fileSystem = fileSystem;
    constexpr DWORD kAttributes = FILE_ATTRIBUTE_READONLY | FILE_ATTRIBUTE_HIDDEN;
    volume.add(L"file", "old").attributes |= kAttributes;
    volume.faults["Rename"] = {ERROR_CRC, 1};
    CHECK(failureOf(run(replacing(patternRequest(kSize)))) == "EIO rename");
    CHECK((onlyFile(volume).attributes & kAttributes) == kAttributes);
    REQUIRE(failureOf(run(replacing(patternRequest(kSize)))) == "none");
    CHECK((onlyFile(volume).attributes & kAttributes) == kAttributes);
  }
}

TEST_CASE("an open file is replaced, or refused before the first byte") {
  fake::Volume volume;
  fake::File& old = volume.add(L"file", "old");
  old.handles = 1;
  std::string expected = "EBUSY rename";
  SUBCASE("its reader allows deleting") { expected = "none"; }
  SUBCASE("its reader does not") { old.othersAllow = FILE_SHARE_READ; }
  SUBCASE("the volume renames over no open file") { volume.remote = true; }
  CHECK(failureOf(run(replacing(patternRequest(kSize)))) == expected);
  CHECK(volume.writtenUnbuffered == (expected == "none" ? kSize / 4096 * 4096 : 0));
  CHECK(volume.files.size() == 1);
}

TEST_CASE("an administrator keeps the owner, and anyone else is told") {
  for (const bool administrator : {true, false}) {
    fake::Volume volume;
    volume.administrator = administrator;
    fake::File& old = volume.add(L"file", "old");
    old.owner = "other";
    old.permissions = "private";
    CHECK(run(replacing(patternRequest(kSize))).outcomes.at(0).lost ==
          (administrator ? 0 : platform::kLostOwner));
    CHECK(onlyFile(volume).owner == (administrator ? "other" : "me"));
    CHECK(onlyFile(volume).permissions == "private");
    CHECK(!volume.restoring);
  }
}

TEST_CASE("a replacement has the access list and attributes that the old file has at the end") {
  fake::Volume volume;
  fake::File& old = volume.add(L"file", "old");
  volume.onWrite = [&] {
    old.permissions = "private";
    old.attributes |= FILE_ATTRIBUTE_HIDDEN;
  };
  REQUIRE(failureOf(run(replacing(patternRequest(9)))) == "none");
  CHECK(onlyFile(volume).permissions == "private");
  CHECK((onlyFile(volume).attributes & FILE_ATTRIBUTE_HIDDEN) != 0);
}

TEST_CASE("on a share the file is closed before it is named, and survives") {
  fake::Volume volume;
  volume.remote = true;
  volume.add(L"file", "abc");
  volume.faults["Close"] = {ERROR_DISK_FULL, 1};
  CHECK(failureOf(run(replacing(patternRequest(9)))) == "ENOSPC close");
  CHECK(onlyFile(volume).bytes == patternBytes(3));
  REQUIRE(failureOf(run(replacing(countingRequest(kSize)))) == "none");
  CHECK(onlyFile(volume).bytes == countingBytes(kSize));
}

constexpr size_t kDepth = 8;
constexpr DWORD kRoundTripMs = 20;

// A large file, with the settings that a job gets on a server.
Request largeRequest(Access access) {
  Request request = countingRequest(4 * kDepth * 16 * kKiB + 123);
  request.tasks[0].target.access = access;
  request.settings.onServer = true;
  request.settings.inFlight = request.settings.mostInFlight = kDepth;
  return request;
}

TEST_CASE("a large file's writes overlap on a share, and stay in order on a local volume") {
  for (const bool remote : {true, false}) {
    fake::Volume volume;
    volume.remote = remote;
    volume.delay = kRoundTripMs;
    const Request request = largeRequest(Access::kAtomic);
    REQUIRE(failureOf(run(request)) == "none");
    CHECK(onlyFile(volume).bytes == countingBytes(request.tasks[0].length));
    CHECK(!onlyFile(volume).sparse);
    CHECK(volume.mostInFlight["WriteFile"] > (remote ? kDepth / 2 : 0));
    CHECK(volume.mostInFlight["WriteFile"] <= (remote ? kDepth : 1));

    CHECK(!run(largeRequest(Access::kRead)).outcomes.at(0).difference);
    CHECK(volume.mostInFlight["ReadFile"] > kDepth / 2);
    CHECK(volume.mostInFlight["ReadFile"] <= kDepth);
  }
}

TEST_CASE("on a share, a write that fails beside others ends the job or goes on buffered") {
  fake::Volume volume;
  volume.remote = true;
  volume.delay = 1;
  const Request request = largeRequest(Access::kAtomic);
  volume.faults["WriteFile"] = {ERROR_DISK_FULL, 1};
  CHECK(failureOf(run(request)) == "ENOSPC write");
  CHECK(volume.files.empty());
  volume.faults["WriteFile"] = {ERROR_INVALID_PARAMETER, 1};
  REQUIRE(failureOf(run(request)) == "none");
  CHECK(onlyFile(volume).bytes == countingBytes(request.tasks[0].length));
}

TEST_CASE("on a share, the files of a set are flushed side by side, once each") {
  constexpr size_t kFiles = 3 * kDepth;
  fake::Volume volume;
  volume.remote = true;
  volume.delay = kRoundTripMs;
  Request request = patternRequest(100);
  request.settings.onServer = true;
  request.settings.filesAtOnce = request.settings.mostFilesAtOnce = kDepth;
  request.tasks.resize(kFiles, Task(request.tasks[0]));
  for (size_t i = 0; i < kFiles; ++i) {
    request.tasks[i].target.path = std::to_string(i);
    request.tasks[i].target.temporaryPath = "draft" + std::to_string(i);
    request.groups.push_back({i, i + 1});
  }
  size_t flushesEach = 1;
  SUBCASE("without --sync") {}
  SUBCASE("with --sync, which flushes the name too") {
    request.settings.sync = true;
    flushesEach = 2;
  }
  REQUIRE(failureOf(run(request)) == "none");
  CHECK(volume.mostInFlight["FlushFileBuffers"] > kDepth / 2);
  CHECK(volume.mostInFlight["CloseHandle"] > kDepth / 2);
  CHECK(std::count(volume.calls.begin(), volume.calls.end(), "Flush") == flushesEach * kFiles);
  REQUIRE(volume.files.size() == kFiles);
  for (size_t i = 0; i < kFiles; ++i) {
    CHECK(volume.files.at(std::to_wstring(i))->bytes == patternBytes(100));
  }
}

TEST_CASE("an invalid parameter is a size past the limit, or a call that the driver lacks") {
  fake::Volume volume;
  CHECK(failureOf(run(zeros(uint64_t{1} << 50, Allocation::kReserved))) == "ENOSPC fallocate");
  volume.fileSystem = L"exFAT";
  CHECK(failureOf(run(zeros(uint64_t{1} << 50, Allocation::kSparse))) == "EFBIG ftruncate");
  volume.faults["Allocation"] = {ERROR_INVALID_PARAMETER};
  CHECK(failureOf(run(zeros(kSize, Allocation::kReserved))) == "none");
}

TEST_CASE("cancelling interrupts a file's write") {
  fake::Volume volume;
  platform::openFile({Access::kInPlace, "file", "", false})->interrupt();
  CHECK(volume.calls.back() == "CancelIoEx");
}

TEST_CASE("a console gets whole characters, however the bytes are cut") {
  fake::Volume volume;
  const auto console = platform::openStream({Access::kWriteStream, "-", "", false, 1});
  for (const char byte : std::string("a\xc3\xa9\xe2\x82\xac\xf0\x9f\x98\x80")) {
    console->write(0, reinterpret_cast<const uint8_t*>(&byte), 1);
  }
  CHECK(volume.console == L"a\u00e9\u20ac\U0001f600");
}

TEST_CASE("free and used space are counted past 16 TiB") {
  fake::Volume volume;
  volume.capacity = uint64_t{1} << 46;
  const platform::Space space = platform::measureVolume("folder").value();
  CHECK(space.free == volume.capacity);
  CHECK(space.used == 2 * volume.capacity);
}

}  // namespace
}  // namespace fastfill::test
