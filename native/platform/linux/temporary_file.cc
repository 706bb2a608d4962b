#include "temporary_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/syscall.h>

#include <cstdio>

#include "attributes.h"

namespace fastfill::platform {
namespace {

constexpr unsigned kRenameNoReplace = 1;  // older C libraries lack RENAME_NOREPLACE

bool linkOpenFile(int fd, const std::string& path) {
  // The quicker way needs a privilege before Linux 6.10.
  if (::linkat(fd, "", AT_FDCWD, path.c_str(), AT_EMPTY_PATH) == 0) return true;
  if (errno == EEXIST) return false;
  return retryInterrupted([&] {
           return ::linkat(AT_FDCWD, procPath(fd).c_str(), AT_FDCWD, path.c_str(),
                           AT_SYMLINK_FOLLOW);
         }) == 0;
}

}  // namespace

TemporaryFile::~TemporaryFile() {
  if (named_) ::unlink(target_.temporaryPath.c_str());
}

Descriptor TemporaryFile::create() {
  struct stat old = {};
  isReplacement_ = target_.replace && ::stat(target_.path.c_str(), &old) == 0;
  const mode_t mode = isReplacement_ ? 0600 : 0666;
  Descriptor file = createUnnamed(mode);
  if (!file) {
    file = Descriptor::open(target_.temporaryPath, O_WRONLY | O_CREAT | O_EXCL, mode);
    if (!file) fail("open");
    named_ = true;
  }
  if (isReplacement_) lost_ = inheritAttributes(target_.path, old, file.get());
  return file;
}

// An unnamed file leaves nothing behind even after SIGKILL, but naming it takes /proc.
Descriptor TemporaryFile::createUnnamed(mode_t mode) const {
  static const bool hasProc = ::access("/proc/self/fd", X_OK) == 0;
  if (!hasProc) return Descriptor();
  const std::string folder = target_.path.substr(0, target_.path.rfind('/') + 1);
  return Descriptor::open(folder + ".", O_WRONLY | O_TMPFILE, mode);
}

// Watchers wait for a rename, or for a writer to close the file. A link is neither.
void TemporaryFile::notifyWatchers() const {
  if (linked_) Descriptor::open(target_.path, O_WRONLY | O_NOFOLLOW | O_NONBLOCK);
}

void TemporaryFile::takeName(Descriptor& file, bool durable) {
  if (!named_) {
    linked_ = linkOpenFile(file.get(), target_.path);
    if (linked_) return;
    if (errno != EEXIST || !target_.replace) fail("rename");
  }
  // Someone may have changed the old file's access while this one was written.
  struct stat old = {};
  if (target_.replace && ::stat(target_.path.c_str(), &old) == 0 && S_ISREG(old.st_mode)) {
    lost_ = inheritAttributes(target_.path, old, file.get());
    // The data has not been written back if the old file has appeared only meanwhile.
    if (durable || !isReplacement_) file.flush();
  }
  if (named_) {
    file.close();
  } else {
    if (!linkOpenFile(file.get(), target_.temporaryPath)) fail("rename");
    named_ = true;
  }
  if (!target_.replace) return renameWithoutReplacing();
  if (::rename(target_.temporaryPath.c_str(), target_.path.c_str()) != 0) fail("rename");
  named_ = false;
}

void TemporaryFile::renameWithoutReplacing() {
  const char* from = target_.temporaryPath.c_str();
  const char* to = target_.path.c_str();
  if (::syscall(SYS_renameat2, AT_FDCWD, from, AT_FDCWD, to, kRenameNoReplace) == 0) {
    named_ = false;
    return;
  }
  linked_ = ::link(from, to) == 0;
  if (linked_) return;
  // No hard links either, or the name is taken: claim it with an empty file, then swap that.
  if (!Descriptor::open(target_.path, O_WRONLY | O_CREAT | O_EXCL)) fail("rename");
  if (::rename(from, to) != 0) {
    const int cause = errno;
    ::unlink(to);
    errno = cause;
    fail("rename");
  }
  named_ = false;
}

}  // namespace fastfill::platform
