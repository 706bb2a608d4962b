// SetFileValidData would save NTFS some zero-filling, but exposes other people's deleted data.
// Writing in order saves the same work safely.
#include "win32.h"
// After windows.h, which it needs.
#include <winioctl.h>

#include <cstring>
#include <vector>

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

// The access list of the file that is being replaced; empty if there is none to read.
std::vector<uint8_t> permissionsOf(const std::wstring& path) {
  DWORD length = 0;
  GetFileSecurityW(path.c_str(), DACL_SECURITY_INFORMATION, nullptr, 0, &length);
  std::vector<uint8_t> descriptor(length);
  if (length == 0 || !GetFileSecurityW(path.c_str(), DACL_SECURITY_INFORMATION, descriptor.data(),
                                       length, &length)) {
    return {};
  }
  return descriptor;
}

class File final : public Handle {
 public:
  explicit File(const Target& target)
      : path_(widen(target.path)), access_(target.access), replace_(target.replace) {
    if (access_ == Access::kAtomic) {
      std::vector<uint8_t> permissions = replace_ ? permissionsOf(path_) : std::vector<uint8_t>();
      SECURITY_ATTRIBUTES security = {sizeof security, permissions.data(), FALSE};
      open(widen(target.draftPath), CREATE_NEW, permissions.empty() ? nullptr : &security);
      deleteOnClose(true);
    } else if (access_ == Access::kRead) {
      open(path_, OPEN_EXISTING);
    } else {
      // Not CREATE_ALWAYS, which refuses hidden files and resets attributes.
      open(path_, replace_ ? OPEN_ALWAYS : CREATE_NEW);
      if (access_ == Access::kInPlace) setEnd(0, "open");
    }
  }

  ~File() override {
    if (access_ == Access::kAtomic && !published_) deleteOnClose(true);
  }

  std::optional<size_t> write(uint64_t position, const uint8_t* data, size_t length) override {
    OVERLAPPED place = at(position);
    DWORD written = 0;
    if (!WriteFile(handle_.get(), data, transferLength(length), &written, &place)) {
      failToReach(position + length, "write");
    }
    return written;
  }

  std::optional<size_t> read(uint64_t position, uint8_t* data, size_t length) override {
    OVERLAPPED place = at(position);
    DWORD count = 0;
    if (ReadFile(handle_.get(), data, transferLength(length), &count, &place)) return count;
    if (GetLastError() != ERROR_HANDLE_EOF) fail("read");
    return 0;
  }

  // Buffering is fixed when a handle opens, and a file marked for deletion cannot be opened.
  bool setDirect(bool on) override {
    const bool draft = access_ == Access::kAtomic;
    if (draft) deleteOnClose(false);
    OwnedHandle reopened;
    const bool done = retryWhileLocked([&] {
      reopened = OwnedHandle(
          ReOpenFile(handle_.get(), rights(), kShareAll, on ? FILE_FLAG_NO_BUFFERING : 0));
      return static_cast<bool>(reopened);
    });
    if (done) std::swap(handle_, reopened);
    if (draft) deleteOnClose(true);
    return done;
  }

  bool reserve(uint64_t position, uint64_t length, bool keepLength) override {
    // Both calls below set a total, so they could cut off what another part has just written.
    if (access_ == Access::kShared) return false;
    const uint64_t end = position + length;
    FILE_ALLOCATION_INFO allocation = {asLarge(end)};
    if (!set(FileAllocationInfo, allocation)) {
      const DWORD error = GetLastError();
      if (error == ERROR_CALL_NOT_IMPLEMENTED || error == ERROR_NOT_SUPPORTED ||
          error == ERROR_INVALID_FUNCTION) {
        return false;
      }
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

  void flush() override {
    if (!FlushFileBuffers(handle_.get())) fail("fsync");
    flushed_ = true;
  }

  void finish() override {
    if (access_ == Access::kAtomic) {
      if (!deleteOnClose(false)) fail("rename");
      rename();
      published_ = true;
      if (flushed_) flush();  // Windows has no flush for a folder: this commits the new name
    }
    handle_.close();
  }

 private:
  DWORD rights() const {
    if (access_ == Access::kRead) return GENERIC_READ;
    return GENERIC_READ | GENERIC_WRITE | (access_ == Access::kAtomic ? DELETE : 0);
  }

  void open(const std::wstring& path, DWORD creation, SECURITY_ATTRIBUTES* security = nullptr) {
    const bool opened = retryWhileLocked([&] {
      handle_ = OwnedHandle(CreateFileW(path.c_str(), rights(), kShareAll, security, creation,
                                        FILE_ATTRIBUTE_NORMAL, nullptr));
      return static_cast<bool>(handle_);
    });
    if (!opened) fail("open");
  }

  template <typename Info>
  bool set(FILE_INFO_BY_HANDLE_CLASS kind, Info& info) {
    return SetFileInformationByHandle(handle_.get(), kind, &info, sizeof info) != 0;
  }

  bool control(DWORD code, void* input = nullptr, DWORD length = 0) {
    DWORD returned = 0;
    return DeviceIoControl(handle_.get(), code, input, length, nullptr, 0, &returned, nullptr) != 0;
  }

  // Unlike FILE_FLAG_DELETE_ON_CLOSE this can be undone. It holds if the process is killed.
  bool deleteOnClose(bool on) {
    FILE_DISPOSITION_INFO disposition = {static_cast<BOOLEAN>(on)};
    return set(FileDispositionInfo, disposition);
  }

  void setEnd(uint64_t length, const char* syscall) {
    FILE_END_OF_FILE_INFO end = {asLarge(length)};
    if (!set(FileEndOfFileInfo, end)) failToReach(length, syscall);
  }

  void rename() {
    const size_t nameBytes = path_.size() * sizeof(wchar_t);
    std::vector<uint8_t> storage(sizeof(FILE_RENAME_INFO) + nameBytes);
    auto* info = reinterpret_cast<FILE_RENAME_INFO*>(storage.data());
    info->ReplaceIfExists = replace_;
    info->FileNameLength = static_cast<DWORD>(nameBytes);
    std::memcpy(storage.data() + offsetof(FILE_RENAME_INFO, FileName), path_.data(), nameBytes);
    const auto attempt = [&] {
      return SetFileInformationByHandle(handle_.get(), FileRenameInfo, info,
                                        static_cast<DWORD>(storage.size())) != 0;
    };
    // Replacing a file that someone has open is "access denied".
    if (!retryWhileLocked(attempt, replace_)) fail("rename");
  }

  // Past 4 GiB, FAT says that the disk is full.
  [[noreturn]] void failToReach(uint64_t end, const char* syscall, DWORD error = GetLastError()) {
    wchar_t fileSystem[MAX_PATH + 1] = {};
    GetVolumeInformationByHandleW(handle_.get(), nullptr, 0, nullptr, nullptr, nullptr, fileSystem,
                                  MAX_PATH);
    const bool pastFatLimit = end > kLargestFatFile && std::wstring(fileSystem).find(L"FAT") == 0;
    fail(syscall, pastFatLimit ? ERROR_FILE_TOO_LARGE : error);
  }

  std::wstring path_;
  Access access_;
  bool replace_;
  bool flushed_ = false;
  bool published_ = false;
  OwnedHandle handle_;
};

}  // namespace

std::unique_ptr<Handle> openFile(const Target& target) { return std::make_unique<File>(target); }

}  // namespace fastfill::platform
