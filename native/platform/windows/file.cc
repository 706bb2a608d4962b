// Regular files on Windows. SetFileValidData would save NTFS from writing zeros first, but could
// expose other users' deleted data. Writing in order saves the same work safely.
#include "temporary_file.h"
// This header must come after windows.h.
#include <winioctl.h>

#include <mutex>

namespace fastfill::platform {
namespace {

constexpr uint64_t kLargestFatFile = 0xffffffff;

LARGE_INTEGER asLarge(uint64_t value) {
  LARGE_INTEGER large;
  large.QuadPart = static_cast<LONGLONG>(value);
  return large;
}

OVERLAPPED at(uint64_t position) {
  OVERLAPPED place = {};
  place.Offset = static_cast<DWORD>(position);
  place.OffsetHigh = static_cast<DWORD>(position >> 32);
  return place;
}

class File final : public Handle {
 public:
  explicit File(const Target& target) : access_(target.access) {
    if (access_ == Access::kAtomic) {
      handle_ = temporary_.emplace(target).create();
      return;
    }
    // CREATE_ALWAYS is avoided, because it refuses hidden files and resets their attributes.
    const DWORD creation = target.replace ? OPEN_ALWAYS : CREATE_NEW;
    handle_ = openRetryingWhileBusy(widen(target.path), rights(),
                                    access_ == Access::kRead ? OPEN_EXISTING : creation);
    if (!handle_) fail("open");
    if (access_ == Access::kInPlace) setEnd(0, "open");
    // A --part needs a sparse file. NTFS would otherwise write zeros up to the start of its slice.
    if (access_ == Access::kPart) control(FSCTL_SET_SPARSE);
  }

  ~File() override { removeTemporary(); }

  std::optional<size_t> write(uint64_t position, const uint8_t* data, size_t length) override {
    OVERLAPPED place = at(position);
    DWORD written = 0;
    if (WriteFile(handle_.get(), data, transferLength(length), &written, &place)) return written;
    // For a direct write, this error means a wrong alignment, and not a size limit.
    if (direct_ && GetLastError() == ERROR_INVALID_PARAMETER) fail("write");
    failToReach(position + length, "write");
  }

  void interrupt() override {
    const std::lock_guard lock(swapping_);
    if (handle_) CancelIoEx(handle_.get(), nullptr);
  }

  std::optional<size_t> read(uint64_t position, uint8_t* data, size_t length) override {
    OVERLAPPED place = at(position);
    DWORD count = 0;
    if (ReadFile(handle_.get(), data, transferLength(length), &count, &place)) return count;
    if (GetLastError() != ERROR_HANDLE_EOF) fail("read");
    return 0;
  }

  // Buffering cannot be changed on a handle, so the file is opened again. That fails while the file
  // is marked for deletion, so the mark is lifted for the moment.
  bool setDirect(bool on) override {
    if (temporary_) temporary_->setDeleteOnClose(handle_.get(), false);
    OwnedHandle reopened;
    const bool done = retryWhileBusy([&] {
      reopened = OwnedHandle(
          ReOpenFile(handle_.get(), rights(), kShareAll, on ? FILE_FLAG_NO_BUFFERING : 0));
      return static_cast<bool>(reopened);
    });
    if (done) {
      const std::lock_guard lock(swapping_);
      std::swap(handle_, reopened);
      direct_ = on;
    }
    if (temporary_) temporary_->setDeleteOnClose(handle_.get(), true);
    return done;
  }

  bool reserve(uint64_t position, uint64_t length, bool keepLength) override {
    // Both calls below set the file's total size, so they could cut off what another --part has
    // just written.
    if (access_ == Access::kPart) return false;
    const uint64_t end = position + length;
    FILE_ALLOCATION_INFO allocation = {asLarge(end)};
    if (!setInformation(handle_.get(), FileAllocationInfo, allocation)) {
      const DWORD error = GetLastError();
      // This error means either an unsupported call or too large a size. Setting the length throws
      // for the latter.
      if (error == ERROR_INVALID_PARAMETER && !keepLength) setEnd(end, "fallocate");
      if (meansUnsupported(error)) return false;
      failToReach(end, "fallocate", error);
    }
    if (!keepLength) setEnd(end, "fallocate");
    return true;
  }

  bool punchHole(uint64_t position, uint64_t length) override {
    FILE_ZERO_DATA_INFORMATION range = {asLarge(position), asLarge(position + length)};
    return control(FSCTL_SET_SPARSE) && control(FSCTL_SET_ZERO_DATA, &range, sizeof range);
  }

  Status status() override {
    FILE_STANDARD_INFO info = {};
    if (!GetFileInformationByHandleEx(handle_.get(), FileStandardInfo, &info, sizeof info)) {
      fail("fstat");
    }
    return {static_cast<uint64_t>(info.EndOfFile.QuadPart),
            static_cast<uint64_t>(info.AllocationSize.QuadPart), false};
  }

  void resize(uint64_t length) override {
    if (length > status().length) control(FSCTL_SET_SPARSE);
    setEnd(length, "ftruncate");
  }

  void checkReplaceable() override {
    if (temporary_) temporary_->checkReplaceable(handle_.get());
  }

  unsigned lost() const override { return temporary_ ? temporary_->lost() : 0; }

  void flush() override {
    if (!FlushFileBuffers(handle_.get())) fail("fsync");
    flushed_ = true;
  }

  void finish() override {
    if (!temporary_) handle_.close();
  }

  std::optional<uint64_t> storedLength() override {
    return handle_ ? std::optional(status().length) : std::nullopt;
  }

  void takeName() override {
    if (temporary_) temporary_->publish(handle_);
  }

  void afterNaming() override {
    if (!temporary_) return;
    if (flushed_) flush();  // Windows cannot flush a folder. This flush makes the name durable.
    handle_.close();
  }

  bool removeTemporary() override {
    const bool isRemoved = !temporary_ || temporary_->discard(handle_);
    temporary_.reset();
    return isRemoved;
  }

 private:
  DWORD rights() const {
    if (access_ == Access::kRead) return GENERIC_READ;
    return GENERIC_READ | GENERIC_WRITE | (access_ == Access::kAtomic ? DELETE : 0);
  }

  bool control(DWORD code, void* input = nullptr, DWORD length = 0) {
    DWORD returned = 0;
    return DeviceIoControl(handle_.get(), code, input, length, nullptr, 0, &returned, nullptr) != 0;
  }

  void setEnd(uint64_t length, const char* syscall) {
    FILE_END_OF_FILE_INFO end = {asLarge(length)};
    if (!setInformation(handle_.get(), FileEndOfFileInfo, end)) failToReach(length, syscall);
  }

  // Throws for a failure to extend the file. Past their size limits, FAT reports a full disk and
  // NTFS an invalid parameter, and both become EFBIG.
  [[noreturn]] void failToReach(uint64_t end, const char* syscall, DWORD error = GetLastError()) {
    wchar_t fileSystem[MAX_PATH + 1] = {};
    GetVolumeInformationByHandleW(handle_.get(), nullptr, 0, nullptr, nullptr, nullptr, fileSystem,
                                  MAX_PATH);
    const bool isFat = std::wstring(fileSystem).find(L"FAT") == 0;
    const bool pastLimit = end > kLargestFatFile && (isFat || error == ERROR_INVALID_PARAMETER);
    fail(syscall, pastLimit ? ERROR_FILE_TOO_LARGE : error);
  }

  Access access_;
  bool direct_ = false;
  bool flushed_ = false;
  std::optional<TemporaryFile> temporary_;
  std::mutex swapping_;  // Guards handle_ against a concurrent interrupt().
  OwnedHandle handle_;
};

}  // namespace

std::unique_ptr<Handle> openFile(const Target& target) { return std::make_unique<File>(target); }

bool makeFolder(const std::string& path) {
  if (CreateDirectoryW(widen(path).c_str(), nullptr)) return true;
  if (GetLastError() != ERROR_ALREADY_EXISTS) fail("mkdir");
  return false;
}

// Windows renames no folder with open files in it, and a temporary file here stays open.
bool renameFolder(const std::string&, const std::string&) { return false; }

// Only a folder that has been renamed is counted.
std::optional<size_t> countEntries(const std::string&) { return std::nullopt; }

bool removeFolderIfEmpty(const std::string& path) {
  return RemoveDirectoryW(widen(path).c_str()) != 0;
}

}  // namespace fastfill::platform
