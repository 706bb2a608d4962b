#include "attributes.h"

#include <fcntl.h>
#include <linux/fs.h>
#include <sys/ioctl.h>
#include <sys/xattr.h>

#include <algorithm>
#include <cstring>
#include <vector>

#include "descriptor.h"
#include "volume_type.h"

namespace fastfill::platform {
namespace {

const std::string kAcl = "system.posix_acl_access";
const std::string kSmbAcl = "system.cifs_acl";
const std::string kSmbOwnersAndAcl = "system.cifs_ntsd";
constexpr int kKeptFlags = FS_SECRM_FL | FS_UNRM_FL | FS_COMPR_FL | FS_SYNC_FL | FS_NODUMP_FL |
                           FS_NOATIME_FL | FS_NOCOMP_FL | FS_JOURNAL_DATA_FL | FS_NOCOW_FL;

// Makes a call such as getxattr twice: first to learn the length of the result, and then to get it.
template <typename Call>
std::optional<std::string> readWhole(Call call) {
  ssize_t length = call(nullptr, 0);
  if (length < 0) return std::nullopt;
  std::string text(static_cast<size_t>(length), '\0');
  if (length > 0) length = call(text.data(), text.size());
  if (length < 0) return std::nullopt;
  return text.substr(0, static_cast<size_t>(length));
}

std::vector<std::string> attributeNames(const std::string& path) {
  const std::string all = readWhole([&](char* out, size_t room) {
                            return ::listxattr(path.c_str(), out, room);
                          }).value_or("");
  std::vector<std::string> names;
  for (size_t at = 0; at < all.size(); at += names.back().size() + 1) names.emplace_back(&all[at]);
  return names;
}

std::optional<std::string> attributeOf(const std::string& path, const std::string& name) {
  return readWhole(
      [&](char* out, size_t room) { return ::getxattr(path.c_str(), name.c_str(), out, room); });
}

bool copyAttribute(const std::string& path, const std::string& name, int fd) {
  const std::optional<std::string> value = attributeOf(path, name);
  return value && ::fsetxattr(fd, name.c_str(), value->data(), value->size(), 0) == 0;
}

// These attributes vouch for the old file's bytes, so they must not be copied to other bytes.
bool describesContent(const std::string& name) {
  return name == "security.capability" || name == "security.ima" || name == "security.evm";
}

// NFS 4 offers a file's access list under one or more names with this start.
bool isNfsAcl(const std::string& name) { return name.rfind("system.nfs4_", 0) == 0; }

// Copies the chattr flags and the project id. This must come before the first write, because btrfs
// accepts "no copy on write" only for an empty file.
bool copyFlags(const std::string& path, int fd) {
  const Descriptor old = Descriptor::open(path, O_RDONLY | O_NONBLOCK);
  int wanted = 0, present = 0;
  if (!old || ::ioctl(old.get(), FS_IOC_GETFLAGS, &wanted) != 0 ||
      ::ioctl(fd, FS_IOC_GETFLAGS, &present) != 0) {
    return true;
  }
  wanted = (present & ~kKeptFlags) | (wanted & kKeptFlags);
  bool kept = wanted == present || ::ioctl(fd, FS_IOC_SETFLAGS, &wanted) == 0;

  fsxattr from = {}, to = {};
  if (::ioctl(old.get(), FS_IOC_FSGETXATTR, &from) == 0 &&
      ::ioctl(fd, FS_IOC_FSGETXATTR, &to) == 0 && from.fsx_projid != to.fsx_projid) {
    to.fsx_projid = from.fsx_projid;
    kept = ::ioctl(fd, FS_IOC_FSSETXATTR, &to) == 0 && kept;
  }
  return kept;
}

// Returns a mode that gives nobody more access than before. If the owner or group changes, some
// users move between the classes owner, group and other. Each class then gets only the permissions
// that all of its possible members had. src/engine/node/attributes.ts does the same.
mode_t narrowed(mode_t mode, unsigned lost) {
  const mode_t ownerBits = (mode & S_IRWXU) >> 6;
  const mode_t groupBits = (mode & S_IRWXG) >> 3;
  const mode_t otherBits = mode & S_IRWXO;
  mode_t allowed = S_IRWXO;
  if (lost & kLostOwner) allowed &= ownerBits;
  if (lost & kLostGroup) allowed &= groupBits & otherBits;
  if (lost & kLostAcl) allowed = 0;
  return mode & (S_ISVTX | S_IRWXU | (allowed << 3) | allowed);
}

unsigned copyOwners(const struct stat& old, int fd) {
  if (::fchown(fd, old.st_uid, old.st_gid) == 0) return 0;
  [[maybe_unused]] const int ignored = ::fchown(fd, static_cast<uid_t>(-1), old.st_gid);
  struct stat now = {};
  if (::fstat(fd, &now) != 0) fail("fstat");
  return (now.st_uid == old.st_uid ? 0u : kLostOwner) |
         (now.st_gid == old.st_gid ? 0u : kLostGroup);
}

bool copyAttributes(const std::string& path, const std::vector<std::string>& names, int fd) {
  return std::all_of(names.begin(), names.end(),
                     [&](const std::string& name) { return copyAttribute(path, name, fd); });
}

// Copies the access list, and returns whether the file now has both that list and `mode`. The list
// must come last, because an NFS 4 server may discard it at any chmod. It also comes first, because
// it usually sets the mode too, and the mode alone might let in a user whom the list shuts out.
bool copyAcl(const std::string& path, const std::vector<std::string>& names, mode_t mode, int fd) {
  if (!copyAttributes(path, names, fd)) return false;
  struct stat now = {};
  if (::fstat(fd, &now) == 0 && (now.st_mode & 07777) == mode) return true;
  ::fchmod(fd, mode);
  return copyAttributes(path, names, fd);
}

// Returns the owner's SID from a Windows security descriptor.
std::string ownerIn(const std::string& descriptor) {
  constexpr size_t kOwnerOffsetAt = 4, kHeaderBytes = 20, kSidHeaderBytes = 8;
  if (descriptor.size() < kHeaderBytes) return "";
  uint32_t at = 0;
  std::memcpy(&at, &descriptor[kOwnerOffsetAt], sizeof at);
  if (at > descriptor.size() - kSidHeaderBytes) return "";
  const auto subAuthorities = static_cast<uint8_t>(descriptor[at + 1]);
  return descriptor.substr(at, kSidHeaderBytes + sizeof(uint32_t) * subAuthorities);
}

// An SMB client shows a made-up owner and mode. The real access is in the server's security
// descriptor, which the client offers as attributes that it does not list. Returns the kLost flags.
unsigned copySmbAccess(const std::string& oldPath, int fd) {
  const std::optional<std::string> wanted = attributeOf(oldPath, kSmbAcl);
  const std::optional<std::string> present = attributeOf(procPath(fd), kSmbAcl);
  if (wanted && wanted == present) return 0;
  // No narrower access can be set instead, because chmod does not reach the server.
  if (!wanted || !copyAttribute(oldPath, kSmbAcl, fd)) throw SystemError{"ERR_ACL", "open"};
  const bool hasOwner = present && ownerIn(*present) == ownerIn(*wanted);
  return hasOwner || copyAttribute(oldPath, kSmbOwnersAndAcl, fd) ? 0u : kLostOwner;
}

}  // namespace

unsigned inheritAttributes(const std::string& oldPath, const struct stat& old, int fd) {
  // The file stays private for now. Setting attributes needs the owner's write permission.
  ::fchmod(fd, S_IRUSR | S_IWUSR);
  unsigned lost = copyFlags(oldPath, fd) ? 0u : kLostAttributes;
  lost |= copyOwners(old, fd);
  // The file may have an ACL from its folder, or from an earlier call.
  ::fremovexattr(fd, kAcl.c_str());
  const std::vector<std::string> oldNames = attributeNames(oldPath);
  for (const std::string& name : attributeNames(procPath(fd))) {
    const bool isGone = std::find(oldNames.begin(), oldNames.end(), name) == oldNames.end();
    if (isGone) ::fremovexattr(fd, name.c_str());
  }
  std::vector<std::string> aclNames;
  for (const std::string& name : oldNames) {
    if (name == kAcl || isNfsAcl(name)) {
      aclNames.push_back(name);
    } else if (!describesContent(name) && !copyAttribute(oldPath, name, fd)) {
      lost |= name.rfind("system.", 0) == 0 ? kLostAcl : kLostAttributes;
    }
  }
  // The ACL is copied only if the group and mode are kept. Otherwise it could let other users in.
  const mode_t wholeMode = narrowed(old.st_mode, 0);
  const bool fits = !(lost & kLostGroup) && narrowed(old.st_mode, lost) == wholeMode;
  const bool hasCopiedAcl = !aclNames.empty() && fits && copyAcl(oldPath, aclNames, wholeMode, fd);
  if (!aclNames.empty() && !hasCopiedAcl) lost |= kLostAcl;
  const mode_t mode = narrowed(old.st_mode, lost);
  if (!hasCopiedAcl) ::fchmod(fd, mode);  // This fails on FAT, which has no modes.
  if (isSmb(volumeTypeOf(fd))) lost |= copySmbAccess(oldPath, fd);
  return lost | (mode == (old.st_mode & 07777) ? 0u : kLostMode);
}

}  // namespace fastfill::platform
