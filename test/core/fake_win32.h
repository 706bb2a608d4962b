// A Windows volume in memory, strict where Wine is lenient or lacks a call: alignment, access
// rights, pending deletion, allocation, sparse files and the valid data length.
#pragma once

#include <climits>
#include <cstdint>
#include <map>
#include <memory>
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
  uint64_t capacity = uint64_t{1} << 40;
  std::map<std::string, Fault> faults;  // by the name of a call or of its information class

  std::map<std::wstring, std::shared_ptr<File>> files;
  uint64_t zeroFilled = 0;  // by the file system, before a write past the valid data length
  uint64_t writtenUnbuffered = 0;
  uint64_t writtenWhileKept = 0;  // to a file that would have outlived a killed process
  DWORD slept = 0;
  std::vector<std::string> calls;
};

HANDLE CreateFileW(LPCWSTR, DWORD, DWORD, SECURITY_ATTRIBUTES*, DWORD, DWORD, HANDLE);
HANDLE ReOpenFile(HANDLE, DWORD, DWORD, DWORD);
BOOL WriteFile(HANDLE, const void*, DWORD, DWORD*, OVERLAPPED*);
BOOL ReadFile(HANDLE, void*, DWORD, DWORD*, OVERLAPPED*);
BOOL FlushFileBuffers(HANDLE);
BOOL SetFileInformationByHandle(HANDLE, FILE_INFO_BY_HANDLE_CLASS, void*, DWORD);
BOOL GetFileInformationByHandleEx(HANDLE, FILE_INFO_BY_HANDLE_CLASS, void*, DWORD);
BOOL DeviceIoControl(HANDLE, DWORD, void*, DWORD, void*, DWORD, DWORD*, OVERLAPPED*);
BOOL GetVolumeInformationByHandleW(HANDLE, LPWSTR, DWORD, DWORD*, DWORD*, DWORD*, LPWSTR, DWORD);
BOOL GetFileSecurityW(LPCWSTR, SECURITY_INFORMATION, void*, DWORD, DWORD*);
BOOL CloseHandle(HANDLE);
void Sleep(DWORD);

}  // namespace fake
