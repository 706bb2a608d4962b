#include "temporary_file.h"

#include <cstring>
#include <vector>

namespace fastfill::platform {
namespace {

// Older headers lack FileRenameInfoEx, its flags, and the flag of the volumes that support them.
constexpr auto kRenameInfoEx = static_cast<FILE_INFO_BY_HANDLE_CLASS>(22);
constexpr DWORD kReplace = 0x1, kEvenIfOpen = 0x2, kEvenIfReadOnly = 0x40;
constexpr DWORD kVolumeRenamesOverOpenFiles = 0x400;

constexpr DWORD kKeptAttributes = FILE_ATTRIBUTE_READONLY | FILE_ATTRIBUTE_HIDDEN |
                                  FILE_ATTRIBUTE_SYSTEM | FILE_ATTRIBUTE_NOT_CONTENT_INDEXED;
constexpr SECURITY_INFORMATION kAllSecurity =
    OWNER_SECURITY_INFORMATION | GROUP_SECURITY_INFORMATION | DACL_SECURITY_INFORMATION;
constexpr DWORD kRights = GENERIC_READ | GENERIC_WRITE | DELETE;

// While this object exists, the thread may give a file to another owner, if its account has that
// privilege.
class RestorePrivilege {
 public:
  RestorePrivilege() : impersonating_(ImpersonateSelf(SecurityImpersonation) != 0) {
    HANDLE token = nullptr;
    TOKEN_PRIVILEGES wanted = {1, {{{}, SE_PRIVILEGE_ENABLED}}};
    if (impersonating_ &&
        LookupPrivilegeValueW(nullptr, L"SeRestorePrivilege", &wanted.Privileges[0].Luid) &&
        OpenThreadToken(GetCurrentThread(), TOKEN_ADJUST_PRIVILEGES, FALSE, &token)) {
      const OwnedHandle owned(token);
      AdjustTokenPrivileges(token, FALSE, &wanted, 0, nullptr, nullptr);
    }
  }
  RestorePrivilege(const RestorePrivilege&) = delete;
  RestorePrivilege& operator=(const RestorePrivilege&) = delete;
  ~RestorePrivilege() {
    const DWORD error = GetLastError();
    if (impersonating_) RevertToSelf();
    SetLastError(error);
  }

 private:
  bool impersonating_;
};

// Returns a file's security descriptor. It is empty if there is no such file, or its volume has no
// access lists.
std::vector<uint8_t> securityOf(const std::wstring& path, SECURITY_INFORMATION parts) {
  DWORD length = 0;
  const bool denied = !GetFileSecurityW(path.c_str(), parts, nullptr, 0, &length) &&
                      GetLastError() == ERROR_ACCESS_DENIED;
  // Going on would give the new file the folder's list, which might allow more.
  if (denied) fail("open");
  std::vector<uint8_t> descriptor(length);
  if (length == 0 || !GetFileSecurityW(path.c_str(), parts, descriptor.data(), length, &length)) {
    return {};
  }
  return descriptor;
}

bool setAttributes(HANDLE file, DWORD attributes) {
  FILE_BASIC_INFO info = {};
  info.FileAttributes = attributes | FILE_ATTRIBUTE_ARCHIVE;
  return setInformation(file, FileBasicInfo, info);
}

// Marks a file for deletion when it is closed. Unlike FILE_FLAG_DELETE_ON_CLOSE, this can be
// undone.
bool deleteOnClose(HANDLE file, bool on) {
  FILE_DISPOSITION_INFO disposition = {static_cast<BOOLEAN>(on)};
  return setInformation(file, FileDispositionInfo, disposition);
}

}  // namespace

TemporaryFile::TemporaryFile(const Target& target)
    : path_(widen(target.path)),
      temporaryPath_(widen(target.temporaryPath)),
      replace_(target.replace) {
  readOldAttributes();
}

void TemporaryFile::readOldAttributes() {
  const DWORD attributes = replace_ ? GetFileAttributesW(path_.c_str()) : INVALID_FILE_ATTRIBUTES;
  oldAttributes_ = attributes == INVALID_FILE_ATTRIBUTES ? 0 : attributes;
}

// Applies the old file's security descriptor. If the owner is refused, it tries again with the
// privilege to give files away, and finally without the owner.
bool TemporaryFile::applyOldSecurity(const ApplySecurity& apply) {
  oldSecurity_ = replace_ ? securityOf(path_, kAllSecurity) : Security();
  if (apply(kAllSecurity, oldSecurity_)) return true;
  if (GetLastError() != ERROR_INVALID_OWNER) return false;
  {
    const RestorePrivilege privilege;
    if (apply(kAllSecurity, oldSecurity_)) return true;
  }
  if (GetLastError() != ERROR_INVALID_OWNER) return false;
  lost_ |= kLostOwner;
  Security accessList = securityOf(path_, DACL_SECURITY_INFORMATION);
  return apply(DACL_SECURITY_INFORMATION, accessList);
}

// Copies the access list again if someone has changed the old file's while this one was written.
void TemporaryFile::refreshSecurity() {
  const Security current = securityOf(path_, kAllSecurity);
  if (current.empty() || current == oldSecurity_) return;
  const bool applied = applyOldSecurity([&](SECURITY_INFORMATION parts, Security& old) {
    return old.empty() || SetFileSecurityW(temporaryPath_.c_str(), parts, old.data()) != 0;
  });
  if (!applied) fail("rename");
}

OwnedHandle TemporaryFile::create() {
  OwnedHandle file;
  const bool created = applyOldSecurity([&](SECURITY_INFORMATION, Security& old) {
    SECURITY_ATTRIBUTES security = {sizeof security, old.data(), FALSE};
    file = openRetryingWhileBusy(temporaryPath_, kRights, CREATE_NEW,
                                 old.empty() ? nullptr : &security);
    return static_cast<bool>(file);
  });
  if (!created) fail("open");
  FILE_REMOTE_PROTOCOL_INFO protocol = {};
  remote_ =
      GetFileInformationByHandleEx(file.get(), FileRemoteProtocolInfo, &protocol, sizeof protocol);
  setDeleteOnClose(file.get(), true);
  return file;
}

void TemporaryFile::checkReplaceable(HANDLE file) const {
  if (oldAttributes_ == 0) return;
  DWORD features = 0;
  GetVolumeInformationByHandleW(file, nullptr, 0, nullptr, nullptr, &features, nullptr, 0);
  // On other volumes, any open handle prevents the rename, even one that allows deleting.
  const DWORD sharing = !remote_ && (features & kVolumeRenamesOverOpenFiles) ? kShareAll : 0;
  const bool opened =
      static_cast<bool>(openRetryingWhileBusy(path_, DELETE, OPEN_EXISTING, nullptr, sharing));
  if (!opened && GetLastError() != ERROR_FILE_NOT_FOUND) fail("rename");
}

// A remote file is never marked. A server may not let the mark be lifted, and would delete the
// finished file.
bool TemporaryFile::setDeleteOnClose(HANDLE file, bool on) const {
  return remote_ || deleteOnClose(file, on);
}

OwnedHandle TemporaryFile::reopen() const {
  return openRetryingWhileBusy(temporaryPath_, kRights, OPEN_EXISTING);
}

void TemporaryFile::finish(OwnedHandle& file, bool isFlushed) const {
  if (!remote_) return;
  // The flush reveals errors of writes that are still in the client's cache.
  if (!isFlushed && !FlushFileBuffers(file.get())) fail("close");
  file.close();
  file = reopen();
  if (!file) fail("rename");
}

void TemporaryFile::publish(HANDLE file) {
  if (!setDeleteOnClose(file, false)) fail("rename");
  if (replace_) refreshSecurity();
  readOldAttributes();
  const DWORD attributes = oldAttributes_ & kKeptAttributes;
  if (attributes != 0 && !setAttributes(file, attributes)) lost_ |= kLostAttributes;
  rename(file);
  published_ = true;
}

void TemporaryFile::rename(HANDLE file) const {
  const size_t nameBytes = path_.size() * sizeof(wchar_t);
  std::vector<uint8_t> storage(sizeof(FILE_RENAME_INFO) + nameBytes);
  auto* info = reinterpret_cast<FILE_RENAME_INFO*>(storage.data());
  info->FileNameLength = static_cast<DWORD>(nameBytes);
  std::memcpy(storage.data() + offsetof(FILE_RENAME_INFO, FileName), path_.data(), nameBytes);
  const auto renameAs = [&](FILE_INFO_BY_HANDLE_CLASS kind, DWORD flags) {
    // The flags share their place with ReplaceIfExists.
    std::memcpy(storage.data(), &flags, sizeof flags);
    const auto attempt = [&] {
      return SetFileInformationByHandle(file, kind, info, static_cast<DWORD>(storage.size())) != 0;
    };
    // Replacing a file that someone has open fails with "access denied", so that is retried too.
    return retryWhileBusy(attempt, replace_);
  };
  if (replace_) {
    if (renameAs(kRenameInfoEx, kReplace | kEvenIfOpen | kEvenIfReadOnly)) return;
    if (!meansUnsupported(GetLastError())) fail("rename");
  }
  const bool readOnly = (oldAttributes_ & FILE_ATTRIBUTE_READONLY) != 0;
  if (readOnly) SetFileAttributesW(path_.c_str(), FILE_ATTRIBUTE_NORMAL);
  if (renameAs(FileRenameInfo, replace_ ? kReplace : 0)) return;
  const DWORD error = GetLastError();
  if (readOnly) SetFileAttributesW(path_.c_str(), oldAttributes_);
  fail("rename", error);
}

bool TemporaryFile::discard(OwnedHandle& file) const {
  if (published_) return true;
  if (!file) file = reopen();
  if (!file) return GetLastError() == ERROR_FILE_NOT_FOUND;
  if (oldAttributes_ & FILE_ATTRIBUTE_READONLY) setAttributes(file.get(), 0);
  return deleteOnClose(file.get(), true);
}

}  // namespace fastfill::platform
