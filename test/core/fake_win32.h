// A Windows volume in memory, strict where Wine is lenient or lacks a call: alignment, access
// rights, pending deletion, allocation, sparse files and the valid data length. With a delay it is
// a model of a share, on which a handle that is not overlapped takes one request at a time.
#pragma once

#include <climits>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include <windows.h>

namespace fake {

struct File {
  std::vector<uint8_t> bytes;  // up to the valid data length
  uint64_t length = 0;
  uint64_t allocated = 0;
  std::string permissions = "inherited";
  bool sparse = false;
  bool deletePending = false;
  int handles = 0;
  std::string owner = "me";
  DWORD attributes = FILE_ATTRIBUTE_ARCHIVE;
  DWORD othersAllow = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
};

struct Fault {
  DWORD error;
  int times = INT_MAX;
};

// While a Volume lives, the calls below work on it.
struct Volume {
  Volume();
  ~Volume();

  File& add(const std::wstring& name, const std::string& text);

  std::wstring fileSystem = L"NTFS";
  bool remote = false;  // a share, on which a pending deletion is final
  bool administrator = false;
  bool restoring = false;  // whether the privilege to give files away is on
  std::wstring console;
  uint64_t capacity = uint64_t{1} << 40;
  DWORD delay = 0;  // the milliseconds that each call takes
  std::function<void()> onWrite = [] {};
  std::map<std::string, Fault> faults;  // by the name of a call or of its information class

  std::map<std::wstring, std::shared_ptr<File>> files;
  uint64_t zeroFilled = 0;  // by the file system, before a write past the valid data length
  uint64_t writtenUnbuffered = 0;
  uint64_t writtenWhileKept = 0;  // to a file that would have outlived a killed process
  DWORD slept = 0;
  std::vector<std::string> calls;
  std::map<std::string, int> inFlight;  // by the name of a function
  std::map<std::string, int> mostInFlight;
  std::mutex mutex;
};

HANDLE CreateFileW(LPCWSTR, DWORD, DWORD, SECURITY_ATTRIBUTES*, DWORD, DWORD, HANDLE);
HANDLE ReOpenFile(HANDLE, DWORD, DWORD, DWORD);
BOOL WriteFile(HANDLE, const void*, DWORD, DWORD*, OVERLAPPED*);
BOOL ReadFile(HANDLE, void*, DWORD, DWORD*, OVERLAPPED*);
HANDLE CreateEventW(SECURITY_ATTRIBUTES*, BOOL, BOOL, LPCWSTR);
BOOL GetOverlappedResult(HANDLE, OVERLAPPED*, DWORD*, BOOL);
BOOL FlushFileBuffers(HANDLE);
BOOL SetFileInformationByHandle(HANDLE, FILE_INFO_BY_HANDLE_CLASS, void*, DWORD);
BOOL GetFileInformationByHandleEx(HANDLE, FILE_INFO_BY_HANDLE_CLASS, void*, DWORD);
BOOL DeviceIoControl(HANDLE, DWORD, void*, DWORD, void*, DWORD, DWORD*, OVERLAPPED*);
BOOL GetVolumeInformationByHandleW(HANDLE, LPWSTR, DWORD, DWORD*, DWORD*, DWORD*, LPWSTR, DWORD);
BOOL GetFileSecurityW(LPCWSTR, SECURITY_INFORMATION, void*, DWORD, DWORD*);
BOOL SetFileSecurityW(LPCWSTR, SECURITY_INFORMATION, void*);
DWORD GetFileAttributesW(LPCWSTR);
BOOL SetFileAttributesW(LPCWSTR, DWORD);
BOOL GetDiskFreeSpaceExW(LPCWSTR, ULARGE_INTEGER*, ULARGE_INTEGER*, ULARGE_INTEGER*);
BOOL OpenThreadToken(HANDLE, DWORD, BOOL, HANDLE*);
BOOL AdjustTokenPrivileges(HANDLE, BOOL, TOKEN_PRIVILEGES*, DWORD, TOKEN_PRIVILEGES*, DWORD*);
BOOL RevertToSelf();
BOOL GetConsoleMode(HANDLE, DWORD*);
BOOL WriteConsoleW(HANDLE, const void*, DWORD, DWORD*, void*);
BOOL CancelIoEx(HANDLE, OVERLAPPED*);
BOOL CloseHandle(HANDLE);
void Sleep(DWORD);

}  // namespace fake
