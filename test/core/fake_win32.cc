#include "fake_win32.h"

#include <winioctl.h>

#include <algorithm>
#include <cstring>

namespace fake {
namespace {

constexpr uint64_t kSector = 4096;

Volume* volume = nullptr;

// A request gives the number of bytes that it has moved.
using Request = std::function<BOOL(DWORD& count)>;

// An open file, or an event, which has no file.
struct Open {
  std::shared_ptr<File> file;
  DWORD rights = 0;
  bool unbuffered = false;
  bool overlapped = false;
  std::mutex turn = {};
  Request pending = {};  // for an event: the request that it waits for
};

Open& openOf(HANDLE handle) { return *static_cast<Open*>(handle); }
File& fileOf(HANDLE handle) { return *openOf(handle).file; }

// One call of a function. It waits for its handle and for the delay, and then has the volume alone.
class Call {
 public:
  explicit Call(const char* function, HANDLE handle = nullptr) : lock_(volume->mutex) {
    lock_.unlock();
    if (handle && !openOf(handle).overlapped) turn_ = std::unique_lock(openOf(handle).turn);
    lock_.lock();
    int& most = volume->mostInFlight[function];
    most = std::max(most, ++volume->inFlight[function]);
    lock_.unlock();
    if (volume->delay > 0) ::Sleep(volume->delay);
    lock_.lock();
    --volume->inFlight[function];
  }

 private:
  std::unique_lock<std::mutex> turn_;
  std::unique_lock<std::mutex> lock_;
};

BOOL refuse(DWORD error) {
  SetLastError(error);
  return FALSE;
}

HANDLE refuseToOpen(DWORD error) {
  SetLastError(error);
  return INVALID_HANDLE_VALUE;
}

bool faulty(const std::string& call) {
  volume->calls.push_back(call);
  const auto fault = volume->faults.find(call);
  if (fault == volume->faults.end() || fault->second.times-- <= 0) return false;
  SetLastError(fault->second.error);
  return true;
}

bool allowed(const std::string& call, HANDLE handle, DWORD right) {
  if (faulty(call)) return false;
  return (openOf(handle).rights & right) != 0 || refuse(ERROR_ACCESS_DENIED);
}

HANDLE open(const std::shared_ptr<File>& file, DWORD rights, DWORD sharing, DWORD flags) {
  if (file->deletePending) return refuseToOpen(ERROR_ACCESS_DENIED);
  if (file->handles > 0 &&
      (sharing & file->othersAllow) != (FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE)) {
    return refuseToOpen(ERROR_SHARING_VIOLATION);
  }
  ++file->handles;
  return new Open{file, rights, (flags & FILE_FLAG_NO_BUFFERING) != 0,
                  (flags & FILE_FLAG_OVERLAPPED) != 0};
}

void unlink(const File& file) {
  auto& files = volume->files;
  files.erase(std::find_if(files.begin(), files.end(),
                           [&](const auto& entry) { return entry.second.get() == &file; }));
}

uint64_t positionOf(const OVERLAPPED* place) {
  return uint64_t{place->OffsetHigh} << 32 | place->Offset;
}

bool aligned(HANDLE handle, uint64_t position, const void* data, DWORD length) {
  const bool whole = (position | reinterpret_cast<uintptr_t>(data) | length) % kSector == 0;
  return !openOf(handle).unbuffered || whole || refuse(ERROR_INVALID_PARAMETER);
}

BOOL allocate(File& file, uint64_t end) {
  if (end >> 48 != 0) return refuse(ERROR_INVALID_PARAMETER);
  const bool pastFatLimit = volume->fileSystem == L"FAT32" && end >> 32 != 0;
  if (pastFatLimit || end > volume->capacity) return refuse(ERROR_DISK_FULL);
  file.allocated = (end + kSector - 1) / kSector * kSector;
  return TRUE;
}

BOOL setLength(File& file, uint64_t length) {
  if (!file.sparse && !allocate(file, length)) return FALSE;
  file.length = length;
  file.bytes.resize(std::min(file.bytes.size(), length));
  return TRUE;
}

BOOL rename(const std::shared_ptr<File>& file, const FILE_RENAME_INFO& info, DWORD size,
            DWORD flags) {
  if (size < sizeof info + info.FileNameLength) return refuse(ERROR_INVALID_PARAMETER);
  if (file->deletePending) return refuse(ERROR_ACCESS_DENIED);
  const std::wstring name = info.FileName;  // Windows reads up to the NUL, whatever the length
  if (volume->files.count(name) > 0) {
    const File& old = *volume->files[name];
    if (!(flags & 0x1)) return refuse(ERROR_ALREADY_EXISTS);
    if (old.handles > 0 && !(flags & 0x2 && old.othersAllow & FILE_SHARE_DELETE))
      return refuse(ERROR_ACCESS_DENIED);
    if (old.attributes & FILE_ATTRIBUTE_READONLY && !(flags & 0x40))
      return refuse(ERROR_ACCESS_DENIED);
  }
  unlink(*file);
  volume->files[name] = file;
  return TRUE;
}

BOOL write(HANDLE handle, uint64_t position, const void* data, DWORD length, DWORD& written) {
  const Call call("WriteFile", handle);
  volume->onWrite();
  File& file = fileOf(handle);
  if (!allowed("WriteFile", handle, GENERIC_WRITE) || !aligned(handle, position, data, length) ||
      (position + length > file.allocated && !allocate(file, position + length))) {
    return FALSE;
  }
  if (!file.sparse) volume->zeroFilled += position - std::min(position, file.bytes.size());
  if (openOf(handle).unbuffered) volume->writtenUnbuffered += length;
  if (!file.deletePending) volume->writtenWhileKept += length;
  file.bytes.resize(std::max(file.bytes.size(), position + length));
  file.length = std::max(file.length, position + length);
  std::memcpy(&file.bytes[position], data, length);
  written = length;
  return TRUE;
}

BOOL read(HANDLE handle, uint64_t position, void* data, DWORD length, DWORD& count) {
  const Call call("ReadFile", handle);
  const std::vector<uint8_t>& bytes = fileOf(handle).bytes;
  if (!allowed("ReadFile", handle, GENERIC_READ) || !aligned(handle, position, data, length)) {
    return FALSE;
  }
  if (position >= bytes.size()) return refuse(ERROR_HANDLE_EOF);
  count = static_cast<DWORD>(std::min<uint64_t>(length, bytes.size() - position));
  std::memcpy(data, &bytes[position], count);
  return TRUE;
}

// A request on an overlapped handle does nothing until its event is awaited.
BOOL submit(HANDLE handle, OVERLAPPED* place, const Request& request) {
  if (openOf(handle).overlapped) {
    if (place->hEvent == nullptr) return refuse(ERROR_INVALID_HANDLE);
    openOf(place->hEvent).pending = request;
    return refuse(ERROR_IO_PENDING);
  }
  DWORD count = 0;
  const BOOL succeeded = request(count);
  place->InternalHigh = count;
  return succeeded;
}

}  // namespace

Volume::Volume() { volume = this; }
Volume::~Volume() { volume = nullptr; }

File& Volume::add(const std::wstring& name, const std::string& text) {
  files[name] = std::make_shared<File>(File{{text.begin(), text.end()}, text.size()});
  return *files[name];
}

HANDLE CreateFileW(LPCWSTR name, DWORD rights, DWORD sharing, SECURITY_ATTRIBUTES* security,
                   DWORD creation, DWORD flags, HANDLE) {
  const Call call("CreateFileW");
  if (faulty("CreateFile")) return INVALID_HANDLE_VALUE;
  if (volume->files.count(name) == 0) {
    if (creation == OPEN_EXISTING) return refuseToOpen(ERROR_FILE_NOT_FOUND);
    // A descriptor is the text OWNER:PERMISSIONS.
    const std::string given =
        security ? static_cast<char*>(security->lpSecurityDescriptor) : ":inherited";
    const std::string owner = given.substr(0, given.find(':'));
    if (!owner.empty() && owner != "me" && !volume->restoring)
      return refuseToOpen(ERROR_INVALID_OWNER);
    File& file = volume->add(name, "");
    file.permissions = given.substr(owner.size() + 1);
    if (!owner.empty()) file.owner = owner;
  } else if (creation == CREATE_NEW) {
    return refuseToOpen(ERROR_FILE_EXISTS);
  }
  return open(volume->files[name], rights, sharing, flags);
}

HANDLE ReOpenFile(HANDLE handle, DWORD rights, DWORD sharing, DWORD flags) {
  const Call call("ReOpenFile");
  if (faulty("ReOpenFile")) return INVALID_HANDLE_VALUE;
  return open(openOf(handle).file, rights, sharing, flags);
}

BOOL WriteFile(HANDLE handle, const void* data, DWORD length, DWORD*, OVERLAPPED* place) {
  return submit(handle, place, [=](DWORD& written) {
    return write(handle, positionOf(place), data, length, written);
  });
}

BOOL ReadFile(HANDLE handle, void* data, DWORD length, DWORD*, OVERLAPPED* place) {
  return submit(handle, place,
                [=](DWORD& count) { return read(handle, positionOf(place), data, length, count); });
}

HANDLE CreateEventW(SECURITY_ATTRIBUTES*, BOOL, BOOL, LPCWSTR) { return new Open{nullptr}; }

BOOL GetOverlappedResult(HANDLE handle, OVERLAPPED* place, DWORD* count, BOOL waits) {
  *count = static_cast<DWORD>(place->InternalHigh);
  if (!openOf(handle).overlapped) return TRUE;
  return waits ? openOf(place->hEvent).pending(*count) : refuse(ERROR_IO_INCOMPLETE);
}

BOOL FlushFileBuffers(HANDLE handle) {
  const Call call("FlushFileBuffers", handle);
  return allowed("Flush", handle, GENERIC_WRITE);
}

BOOL SetFileInformationByHandle(HANDLE handle, FILE_INFO_BY_HANDLE_CLASS kind, void* info,
                                DWORD size) {
  const Call call("SetFileInformationByHandle", handle);
  File& file = fileOf(handle);
  const auto amount = [&] { return static_cast<uint64_t>(*static_cast<LONGLONG*>(info)); };
  const auto renameWith = [&](DWORD flags) {
    return allowed("Rename", handle, DELETE) &&
           rename(openOf(handle).file, *static_cast<FILE_RENAME_INFO*>(info), size, flags);
  };
  const bool isLocalNtfs = volume->fileSystem == L"NTFS" && !volume->remote;
  if (static_cast<int>(kind) == 22 && isLocalNtfs) return renameWith(*static_cast<DWORD*>(info));
  switch (kind) {
    case FileBasicInfo:
      file.attributes = static_cast<FILE_BASIC_INFO*>(info)->FileAttributes;
      return TRUE;
    case FileAllocationInfo:
      return allowed("Allocation", handle, GENERIC_WRITE) && allocate(file, amount()) &&
             (amount() >= file.length || setLength(file, amount()));
    case FileEndOfFileInfo:
      return allowed("EndOfFile", handle, GENERIC_WRITE) && setLength(file, amount());
    case FileDispositionInfo:
      if (!allowed("Disposition", handle, DELETE)) return FALSE;
      if (file.attributes & FILE_ATTRIBUTE_READONLY) return refuse(ERROR_ACCESS_DENIED);
      file.deletePending =
          *static_cast<BOOLEAN*>(info) != 0 || (volume->remote && file.deletePending);
      return TRUE;
    case FileRenameInfo:
      return renameWith(*static_cast<BOOLEAN*>(info) != 0);
    default:
      return refuse(ERROR_INVALID_PARAMETER);
  }
}

BOOL GetFileInformationByHandleEx(HANDLE handle, FILE_INFO_BY_HANDLE_CLASS kind, void* out, DWORD) {
  const Call call("GetFileInformationByHandleEx", handle);
  if (kind == FileRemoteProtocolInfo && volume->remote) return TRUE;
  if (kind != FileStandardInfo) return refuse(ERROR_INVALID_PARAMETER);
  auto& info = *static_cast<FILE_STANDARD_INFO*>(out);
  info.EndOfFile.QuadPart = static_cast<LONGLONG>(fileOf(handle).length);
  info.AllocationSize.QuadPart = static_cast<LONGLONG>(fileOf(handle).allocated);
  return TRUE;
}

BOOL DeviceIoControl(HANDLE handle, DWORD code, void* input, DWORD, void*, DWORD, DWORD*,
                     OVERLAPPED*) {
  const Call call("DeviceIoControl", handle);
  if (volume->fileSystem != L"NTFS") return refuse(ERROR_INVALID_FUNCTION);
  if (!allowed("Control", handle, GENERIC_WRITE)) return FALSE;
  File& file = fileOf(handle);
  if (code == FSCTL_SET_SPARSE) return file.sparse = true;
  if (code != FSCTL_SET_ZERO_DATA) return refuse(ERROR_INVALID_FUNCTION);
  const auto& range = *static_cast<FILE_ZERO_DATA_INFORMATION*>(input);
  const auto at = [&](LARGE_INTEGER offset) {
    return file.bytes.begin() + std::min(offset.QuadPart, static_cast<LONGLONG>(file.bytes.size()));
  };
  std::fill(at(range.FileOffset), at(range.BeyondFinalZero), 0);
  return TRUE;
}

BOOL GetVolumeInformationByHandleW(HANDLE, LPWSTR, DWORD, DWORD*, DWORD*, DWORD* features,
                                   LPWSTR name, DWORD room) {
  const Call call("GetVolumeInformationByHandleW");
  if (features) *features = volume->fileSystem == L"NTFS" ? 0x400 : 0;
  if (name) name[volume->fileSystem.copy(name, room - 1)] = L'\0';
  SetLastError(0);  // any call may overwrite the last error
  return TRUE;
}

BOOL GetFileSecurityW(LPCWSTR name, SECURITY_INFORMATION parts, void* out, DWORD room,
                      DWORD* needed) {
  const Call call("GetFileSecurityW");
  if (volume->files.count(name) == 0) return refuse(ERROR_FILE_NOT_FOUND);
  const File& file = *volume->files[name];
  const std::string permissions =
      (parts & OWNER_SECURITY_INFORMATION ? file.owner : "") + ":" + file.permissions;
  *needed = static_cast<DWORD>(permissions.size() + 1);
  if (room < *needed) return refuse(ERROR_INSUFFICIENT_BUFFER);
  std::memcpy(out, permissions.c_str(), *needed);
  return TRUE;
}

BOOL SetFileSecurityW(LPCWSTR name, SECURITY_INFORMATION, void* descriptor) {
  const Call call("SetFileSecurityW");
  File& file = *volume->files.at(name);
  if (file.deletePending) return refuse(ERROR_ACCESS_DENIED);
  const std::string given = static_cast<char*>(descriptor);
  const std::string owner = given.substr(0, given.find(':'));
  if (!owner.empty() && owner != "me" && !volume->restoring) return refuse(ERROR_INVALID_OWNER);
  file.permissions = given.substr(owner.size() + 1);
  if (!owner.empty()) file.owner = owner;
  return TRUE;
}

DWORD GetFileAttributesW(LPCWSTR name) {
  const Call call("GetFileAttributesW");
  return volume->files.count(name) > 0 ? volume->files[name]->attributes : INVALID_FILE_ATTRIBUTES;
}

BOOL SetFileAttributesW(LPCWSTR name, DWORD attributes) {
  const Call call("SetFileAttributesW");
  volume->files.at(name)->attributes = attributes;
  return TRUE;
}

BOOL GetDiskFreeSpaceExW(LPCWSTR, ULARGE_INTEGER* available, ULARGE_INTEGER* total,
                         ULARGE_INTEGER*) {
  available->QuadPart = volume->capacity;
  total->QuadPart = 3 * volume->capacity;
  return TRUE;
}

BOOL OpenThreadToken(HANDLE, DWORD, BOOL, HANDLE* token) {
  *token = open(std::make_shared<File>(), 0, 0, 0);
  return TRUE;
}

BOOL AdjustTokenPrivileges(HANDLE, BOOL, TOKEN_PRIVILEGES*, DWORD, TOKEN_PRIVILEGES*, DWORD*) {
  volume->restoring = volume->administrator;
  return TRUE;
}

BOOL RevertToSelf() {
  volume->restoring = false;
  return ::RevertToSelf();
}

BOOL GetConsoleMode(HANDLE, DWORD*) { return TRUE; }

BOOL WriteConsoleW(HANDLE, const void* text, DWORD length, DWORD* written, void*) {
  volume->console.append(static_cast<const wchar_t*>(text), *written = length);
  return TRUE;
}

BOOL CancelIoEx(HANDLE, OVERLAPPED*) {
  const Call call("CancelIoEx");
  return !faulty("CancelIoEx");
}

BOOL CloseHandle(HANDLE handle) {
  const std::unique_ptr<Open> closing(&openOf(handle));
  if (!closing->file) return TRUE;
  const Call call("CloseHandle");
  if (--closing->file->handles == 0 && closing->file->deletePending) unlink(*closing->file);
  return volume->faults.count("Close") == 0 || !faulty("Close");
}

void Sleep(DWORD milliseconds) { volume->slept += milliseconds; }

}  // namespace fake
