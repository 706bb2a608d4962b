#include "attributes.h"

#include <fcntl.h>
#include <linux/fs.h>
#include <sys/ioctl.h>
#include <sys/xattr.h>

#include <algorithm>
#include <cstring>
#include <vector>

#include "descriptor.h"

namespace fastfill::platform {
namespace {

const std::string kAcl = "system.posix_acl_access";
constexpr int kKeptFlags = FS_SECRM_FL | FS_UNRM_FL | FS_COMPR_FL | FS_SYNC_FL | FS_NODUMP_FL |
                           FS_NOATIME_FL | FS_NOCOMP_FL | FS_JOURNAL_DATA_FL | FS_NOCOW_FL;

// For the calls that say how much room they need when given none.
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

bool copyAttribute(const std::string& path, const std::string& name, int fd) {
  const auto value = readWhole(
      [&](char* out, size_t room) { return ::getxattr(path.c_str(), name.c_str(), out, room); });
  return value && ::fsetxattr(fd, name.c_str(), value->data(), value->size(), 0) == 0;
}

// These vouch for the old bytes, and the kernel drops or remakes them on any write.
bool describesContent(const std::string& name) {
  return name == "security.capability" || name == "security.ima" || name == "security.evm";
}

// Before the first write, since btrfs takes "no copy on write" only for an empty file.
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

// Under another owner or group, people move between the classes of the mode. So each class that
// they can land in gets only what all of them had. src/engine/node/attributes.ts does the same.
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

}  // namespace

unsigned inheritAttributes(const std::string& oldPath, const struct stat& old, int fd) {
  ::fchmod(fd, S_IRUSR | S_IWUSR);  // private, and open to new attributes
  unsigned lost = copyFlags(oldPath, fd) ? 0u : kLostAttributes;
  lost |= copyOwners(old, fd);
  ::fremovexattr(fd, kAcl.c_str());  // from the folder, or from an earlier call
  const std::vector<std::string> oldNames = attributeNames(oldPath);
  for (const std::string& name : attributeNames(procPath(fd))) {
    const bool isGone = std::find(oldNames.begin(), oldNames.end(), name) == oldNames.end();
    if (isGone) ::fremovexattr(fd, name.c_str());
  }
  bool hasAcl = false;
  for (const std::string& name : oldNames) {
    hasAcl = hasAcl || name == kAcl;
    if (name == kAcl || describesContent(name) || copyAttribute(oldPath, name, fd)) continue;
    lost |= name.rfind("system.", 0) == 0 ? kLostAcl : kLostAttributes;
  }
  // An ACL sets the mode too, and under another group its entries would mean other people.
  const bool fits = narrowed(old.st_mode, lost) == narrowed(old.st_mode, 0);
  if (hasAcl && ((lost & kLostGroup) || !fits || !copyAttribute(oldPath, kAcl, fd))) {
    lost |= kLostAcl;
  }
  const mode_t mode = narrowed(old.st_mode, lost);
  ::fchmod(fd, mode);  // FAT has no modes
  return lost | (mode == (old.st_mode & 07777) ? 0u : kLostMode);
}

}  // namespace fastfill::platform
