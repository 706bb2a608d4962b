#pragma once

#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <windows.h>

#include <utility>

#include "../platform.h"

namespace fastfill::platform {

// Throws a Win32 error under the POSIX name that Linux has for the same cause.
[[noreturn]] void fail(const char* syscall, DWORD error = GetLastError());

std::wstring widen(const std::string& utf8);

// Whether an error from setInformation means that the driver lacks the call. Some report an invalid
// parameter.
inline bool meansUnsupported(DWORD error) {
  return error == ERROR_CALL_NOT_IMPLEMENTED || error == ERROR_NOT_SUPPORTED ||
         error == ERROR_INVALID_FUNCTION || error == ERROR_INVALID_PARAMETER;
}

template <typename Info>
bool setInformation(HANDLE file, FILE_INFO_BY_HANDLE_CLASS kind, Info& info) {
  return SetFileInformationByHandle(file, kind, &info, sizeof info) != 0;
}

// Limits the length of one call, which must be under 4 GiB. The limit keeps the rest aligned.
inline DWORD transferLength(size_t length) {
  constexpr size_t kMost = 64 << 20;
  return static_cast<DWORD>(length < kMost ? length : kMost);
}

class OwnedHandle {
 public:
  explicit OwnedHandle(HANDLE handle = INVALID_HANDLE_VALUE) : handle_(handle) {}
  OwnedHandle(OwnedHandle&& other) noexcept
      : handle_(std::exchange(other.handle_, INVALID_HANDLE_VALUE)) {}
  OwnedHandle& operator=(OwnedHandle&& other) noexcept {
    std::swap(handle_, other.handle_);
    return *this;
  }
  ~OwnedHandle() {
    if (*this) CloseHandle(handle_);
  }

  HANDLE get() const { return handle_; }
  explicit operator bool() const { return handle_ != INVALID_HANDLE_VALUE; }

  void close() {
    if (!CloseHandle(std::exchange(handle_, INVALID_HANDLE_VALUE))) fail("close");
  }

 private:
  HANDLE handle_;
};

constexpr DWORD kShareAll = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

// Retries a call, because virus scanners and indexers keep new files open for a moment. If it still
// fails, GetLastError gives the reason.
template <typename Attempt>
bool retryWhileBusy(Attempt attempt, bool deniedMeansLocked = false) {
  for (DWORD pause = 1; !attempt(); pause *= 2) {
    const DWORD error = GetLastError();
    const bool locked = error == ERROR_SHARING_VIOLATION || error == ERROR_LOCK_VIOLATION ||
                        (deniedMeansLocked && error == ERROR_ACCESS_DENIED);
    if (!locked || pause > 1024) return false;
    Sleep(pause);
  }
  return true;
}

// Opens a file. On failure the result is false, and GetLastError gives the reason.
inline OwnedHandle openRetryingWhileBusy(const std::wstring& path, DWORD rights, DWORD creation,
                                         SECURITY_ATTRIBUTES* security = nullptr,
                                         DWORD sharing = kShareAll) {
  HANDLE handle = INVALID_HANDLE_VALUE;
  retryWhileBusy([&] {
    handle = CreateFileW(path.c_str(), rights, sharing, security, creation, FILE_ATTRIBUTE_NORMAL,
                         nullptr);
    return handle != INVALID_HANDLE_VALUE;
  });
  return OwnedHandle(handle);
}

}  // namespace fastfill::platform
