#include "fake_platform.h"

#include <algorithm>

namespace fastfill::test {
namespace {

using platform::SystemError;

FakeDisk* current = nullptr;

class FakeFile final : public platform::Handle {
 public:
  FakeFile(FakeDisk& disk, std::string name) : disk_(disk), name_(std::move(name)) {
    enter("open");
    enter("open " + name_);
    ++disk_.openHandles;
  }
  ~FakeFile() override { --disk_.openHandles; }

  std::optional<size_t> write(uint64_t position, const uint8_t* data, size_t length) override {
    const std::optional<size_t> count = admit(position, data, length, "write");
    if (!count) return count;
    const auto lock = enter("write");
    grow(position + *count);
    std::copy_n(data, *count, disk_.bytes.data() + position);
    disk_.written += *count;
    if (!direct_) disk_.mostDirty = std::max(disk_.mostDirty, disk_.dirty += *count);
    return count;
  }

  std::optional<size_t> read(uint64_t position, uint8_t* data, size_t length) override {
    const std::optional<size_t> count = admit(position, data, length, "read");
    if (!count) return count;
    const auto lock = enter("read");
    const size_t start = std::min<size_t>(position, disk_.bytes.size());
    const size_t present = std::min(*count, disk_.bytes.size() - start);
    std::copy_n(disk_.bytes.data() + start, present, data);
    return present;
  }

  bool setDirect(bool on) override {
    const auto lock = enter("fcntl");
    direct_ = on && disk_.hasDirect;
    return direct_ == on;
  }

  bool reserve(uint64_t position, uint64_t length, bool keepLength) override {
    const auto lock = enter("fallocate");
    if (!disk_.hasReserve) return false;
    if (!disk_.reservesNothing) disk_.allocated += length;
    if (!keepLength) grow(position + length);
    return true;
  }

  bool allowsOverlap() const override { return true; }

  platform::Status status() override {
    const auto lock = enter("fstat");
    return {disk_.bytes.size(), disk_.allocated, false};
  }

  void resize(uint64_t length) override {
    const auto lock = enter("ftruncate");
    if (disk_.ignoresResize) return;
    disk_.bytes.resize(length);
    disk_.allocated = std::min(disk_.allocated, length);
  }

  // The slowest of devices: it takes nothing until it is waited for.
  void awaitWriteback(uint64_t, uint64_t length) override {
    const auto lock = enter("writeback");
    disk_.dirty -= length;
  }

  void flush() override {
    const auto lock = enter("fsync");
    disk_.flushed = true;
  }

  void finish() override { const auto lock = enter("close"); }

  std::optional<uint64_t> storedLength() override {
    const auto lock = enter("stat " + name_);
    return std::nullopt;
  }

  void takeName() override {
    const auto lock = enter("rename");
    if (disk_.failing.count(name_) > 0) throw SystemError{disk_.failing[name_], "rename"};
    disk_.published = true;
    disk_.names.push_back(name_);
  }

 private:
  std::unique_lock<std::mutex> enter(const std::string& call) {
    std::unique_lock lock(disk_.mutex);
    if (disk_.failing.count(call) > 0) throw SystemError{disk_.failing[call], call};
    return lock;
  }

  std::optional<size_t> admit(uint64_t position, const uint8_t* data, size_t length,
                              const char* call) {
    auto lock = enter(call);
    if (direct_ &&
        (position | length | reinterpret_cast<uintptr_t>(data)) % platform::kAlignment != 0) {
      throw SystemError{"EINVAL", call};
    }
    const Transfer transfer = {disk_.transfers++, position, length, direct_};
    disk_.mostInFlight = std::max(disk_.mostInFlight, ++disk_.inFlight);
    lock.unlock();
    const std::optional<size_t> count = disk_.onTransfer ? disk_.onTransfer(transfer) : length;
    lock.lock();
    --disk_.inFlight;
    return count;
  }

  void grow(uint64_t length) { disk_.bytes.resize(std::max<size_t>(disk_.bytes.size(), length)); }

  FakeDisk& disk_;
  std::string name_;
  bool direct_ = false;
};

}  // namespace

FakeDisk::FakeDisk() { current = this; }
FakeDisk::~FakeDisk() { current = nullptr; }

}  // namespace fastfill::test

namespace fastfill::platform {

std::unique_ptr<Handle> openFile(const Target& target) {
  return std::make_unique<test::FakeFile>(*test::current, target.path);
}

std::unique_ptr<Handle> openStream(const Target& target) { return openFile(target); }

bool makeFolder(const std::string& path) {
  const std::lock_guard lock(test::current->mutex);
  return test::current->folders.insert(path).second;
}

bool renameFolder(const std::string& from, const std::string& to) {
  test::FakeDisk& disk = *test::current;
  const std::lock_guard lock(disk.mutex);
  if (!disk.folders.insert(to).second) return false;
  disk.folders.erase(from);
  disk.renamedFolders.push_back(to);
  return true;
}

std::optional<size_t> countEntries(const std::string& folder) {
  const std::lock_guard lock(test::current->mutex);
  const auto found = test::current->entryCounts.find(folder);
  if (found == test::current->entryCounts.end()) return std::nullopt;
  return found->second;
}

bool removeFolderIfEmpty(const std::string& path) {
  test::FakeDisk& disk = *test::current;
  const std::lock_guard lock(disk.mutex);
  const auto isInside = [&](const std::string& name) { return name.rfind(path + '/', 0) == 0; };
  if (std::any_of(disk.names.begin(), disk.names.end(), isInside)) return false;
  return disk.folders.erase(path) > 0;
}

}  // namespace fastfill::platform
