#include "win32.h"

namespace fastfill::platform {
namespace {

// MinGW's headers lack these two error codes.
constexpr DWORD kFileSystemLimitation = 665;
constexpr DWORD kDiskQuotaExceeded = 1295;

// libuv's table is not used, because it lacks ERROR_FILE_TOO_LARGE and maps ERROR_INVALID_FUNCTION
// to EISDIR.
const char* posixName(DWORD error) {
  switch (error) {
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS:
      return "EEXIST";
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_DRIVE:
    case ERROR_INVALID_NAME:
    case ERROR_BAD_NETPATH:
    case ERROR_BAD_NET_NAME:
      return "ENOENT";
    case ERROR_DIRECTORY:
      return "ENOTDIR";
    case ERROR_ACCESS_DENIED:
    case ERROR_PRIVILEGE_NOT_HELD:
      return "EACCES";
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION:
    case ERROR_USER_MAPPED_FILE:
    case ERROR_PIPE_BUSY:
      return "EBUSY";
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL:
      return "ENOSPC";
    case kDiskQuotaExceeded:
      return "EDQUOT";
    case ERROR_FILE_TOO_LARGE:
    case kFileSystemLimitation:
      return "EFBIG";
    case ERROR_WRITE_PROTECT:
      return "EROFS";
    case ERROR_FILENAME_EXCED_RANGE:
      return "ENAMETOOLONG";
    case ERROR_BROKEN_PIPE:
    case ERROR_NO_DATA:
    case ERROR_PIPE_NOT_CONNECTED:
      return "EPIPE";
    case ERROR_NOT_ENOUGH_MEMORY:
    case ERROR_OUTOFMEMORY:
    case ERROR_NO_SYSTEM_RESOURCES:
      return "ENOMEM";
    case ERROR_TOO_MANY_OPEN_FILES:
      return "EMFILE";
    case ERROR_INVALID_HANDLE:
      return "EBADF";
    case ERROR_INVALID_PARAMETER:
      return "EINVAL";
    case ERROR_NO_UNICODE_TRANSLATION:
      return "EILSEQ";
    case ERROR_OPERATION_ABORTED:
      return "ECANCELED";
    case ERROR_INVALID_FUNCTION:
    case ERROR_NOT_SUPPORTED:
    case ERROR_CALL_NOT_IMPLEMENTED:
      return "ENOTSUP";
    default:
      return "EIO";
  }
}

}  // namespace

void fail(const char* syscall, DWORD error) { throw SystemError{posixName(error), syscall}; }

std::wstring widen(const std::string& utf8) {
  std::wstring wide(utf8.size(), L'\0');
  const auto capacity = static_cast<int>(utf8.size());
  const int length =
      MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, utf8.data(), capacity, &wide[0], capacity);
  if (length == 0) fail("open");
  wide.resize(static_cast<size_t>(length));
  return wide;
}

}  // namespace fastfill::platform
