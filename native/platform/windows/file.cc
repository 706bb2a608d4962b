// Regular files on Windows. SetFileValidData would save NTFS from writing zeros first, but could
// expose other users' deleted data. Writing in order saves the same work safely.
#include "temporary_file.h"
// This header must come after windows.h.
#include <winioctl.h>

#include <atomic>
#include <mutex>
#include <new>

namespace fastfill::platform {
namespace {

constexpr uint64_t kLargestFatFile = 0xffffffff;

LARGE_INTEGER asLarge(uint64_t value) {
  LARGE_INTEGER large;
  large.QuadPart = static_cast<LONGLONG>(value);
  return large;
}

// One read or write at a position. On an overlapped handle the call may return before the request
// has ended. Each request has an event of its own, so that several threads can wait for theirs.
class Transfer {
 public:
  Transfer(HANDLE file, uint64_t position, bool isOverlapped) : file_(file) {
    place_.Offset = static_cast<DWORD>(position);
    place_.OffsetHigh = static_cast<DWORD>(position >> 32);
    if (!isOverlapped) return;
    place_.hEvent = CreateEventW(nullptr, TRUE, FALSE, nullptr);
    if (place_.hEvent == nullptr) throw std::bad_alloc();
  }
  Transfer(const Transfer&) = delete;
  Transfer& operator=(const Transfer&) = delete;
  ~Transfer() {
    if (place_.hEvent != nullptr) CloseHandle(place_.hEvent);
  }

  // Each of these returns how many bytes have moved. After a failure it returns nothing, and
  // GetLastError gives the reason.
  std::optional<size_t> write(const uint8_t* data, size_t length) {
    return await(WriteFile(file_, data, transferLength(length), nullptr, &place_));
  }
  std::optional<size_t> read(uint8_t* data, size_t length) {
    return await(ReadFile(file_, data, transferLength(length), nullptr, &place_));
  }

 private:
  std::optional<size_t> await(BOOL hasEnded) {
    if (!hasEnded && GetLastError() != ERROR_IO_PENDING) return std::nullopt;
    DWORD count = 0;
    if (!GetOverlappedResult(file_, &place_, &count, TRUE)) return std::nullopt;
    return count;
  }

  HANDLE file_;
  OVERLAPPED place_ = {};
};

class File final : public Handle {
 public:
  explicit File(const Target& target) : access_(target.access) {
    if (access_ == Access::kAtomic) {
      handle_ = temporary_.emplace(target).create();
      isRemote_ = temporary_->isRemote();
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
    const bool direct = direct_;
    Transfer transfer(handleFor(direct), position, direct);
    if (const auto written = transfer.write(data, length)) return written;
    // For a direct write, this error means a wrong alignment, and not a size limit.
    if (direct && GetLastError() == ERROR_INVALID_PARAMETER) fail("write");
    failToReach(position + length, "write");
  }

  void interrupt() override {
    const std::lock_guard lock(opening_);
    if (handle_) CancelIoEx(handle_.get(), nullptr);
    if (directHandle_) CancelIoEx(directHandle_.get(), nullptr);
  }

  std::optional<size_t> read(uint64_t position, uint8_t* data, size_t length) override {
    const bool direct = direct_;
    Transfer transfer(handleFor(direct), position, direct);
    if (const auto count = transfer.read(data, length)) return count;
    if (GetLastError() != ERROR_HANDLE_EOF) fail("read");
    return 0;
  }

  bool setDirect(bool on) override {
    if (on && !directHandle_ && !openDirectHandle()) return false;
    direct_ = on;
    return true;
  }

  // NTFS serves a write beyond the data so far only after filling the gap with zeros, so local
  // writes stay in order. On a share, the round trips would cost far more than that.
  bool allowsOverlap() const override { return access_ == Access::kRead || isRemote_; }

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
    if (directHandle_) directHandle_.close();
    if (!temporary_) return handle_.close();
    temporary_->finish(handle_, flushed_);
  }

  std::optional<uint64_t> storedLength() override {
    return handle_ ? std::optional(status().length) : std::nullopt;
  }

  void takeName() override {
    if (temporary_) temporary_->publish(handle_.get());
  }

  void afterNaming() override {
    if (!temporary_) return;
    if (flushed_) flush();  // Windows cannot flush a folder. This flush makes the name durable.
    handle_.close();
  }

  bool removeTemporary() override {
    directHandle_ = OwnedHandle();
    const bool isRemoved = !temporary_ || temporary_->discard(handle_);
    temporary_.reset();
    return isRemoved;
  }

 private:
  DWORD rights() const {
    if (access_ == Access::kRead) return GENERIC_READ;
    return GENERIC_READ | GENERIC_WRITE | (access_ == Access::kAtomic ? DELETE : 0);
  }

  HANDLE handleFor(bool direct) const { return direct ? directHandle_.get() : handle_.get(); }

  // Buffering cannot be changed on a handle, so the file is opened a second time. That fails while
  // the file is marked for deletion, so the mark is lifted for the moment. Without
  // FILE_FLAG_OVERLAPPED, Windows would let the handle have only one request at a time.
  bool openDirectHandle() {
    constexpr DWORD kFlags = FILE_FLAG_NO_BUFFERING | FILE_FLAG_OVERLAPPED;
    if (temporary_) temporary_->setDeleteOnClose(handle_.get(), false);
    const bool isOpen = retryWhileBusy([&] {
      const HANDLE reopened = ReOpenFile(handle_.get(), rights(), kShareAll, kFlags);
      if (reopened == INVALID_HANDLE_VALUE) return false;
      const std::lock_guard lock(opening_);
      directHandle_ = OwnedHandle(reopened);
      return true;
    });
    if (temporary_) temporary_->setDeleteOnClose(handle_.get(), true);
    return isOpen;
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
  bool isRemote_ = false;  // Only a temporary file is asked, since no other's writes can overlap.
  std::atomic<bool> direct_ = false;
  bool flushed_ = false;
  std::optional<TemporaryFile> temporary_;
  OwnedHandle handle_;
  std::mutex opening_;  // Guards the opening of directHandle_ against a concurrent interrupt().
  OwnedHandle directHandle_;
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
