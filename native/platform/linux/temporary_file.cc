#include "temporary_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/syscall.h>

#include <cstdio>
#include <ctime>

#include "attributes.h"
#include "statx.h"

namespace fastfill::platform {
namespace {

// A file system's clock may advance in steps of up to this many seconds.
constexpr double kClockTick = 0.02;

double secondsOf(const timespec& time) {
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) * 1e-9;
}

// Like stat, but a network file system's client may not answer from its cache. That can be a minute
// old, and would miss that another machine has made the file private.
bool statAfresh(const std::string& path, struct stat& out) {
  Statx ignored = {};
  ::syscall(SYS_statx, AT_FDCWD, path.c_str(), kStatxAskServer, kStatxBasicFields, &ignored);
  return ::stat(path.c_str(), &out) == 0;
}

bool linkOpenFile(int fd, const std::string& path) {
  // AT_EMPTY_PATH is faster than the path through /proc, but needs a privilege before Linux 6.10.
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

bool TemporaryFile::remove(Descriptor& file, bool isEmpty) {
  if (!std::exchange(named_, false)) return true;
  // FUSE and NFS would keep a removed file under a hidden name for as long as it is open.
  file = Descriptor();
  // rclone stores an empty file only after close has returned, and so it could come back after its
  // removal. Opening the file waits until it has been stored.
  if (isEmpty) Descriptor::open(target_.temporaryPath, O_RDONLY | O_NOFOLLOW | O_NONBLOCK);
  return ::unlink(target_.temporaryPath.c_str()) == 0 || errno == ENOENT;
}

Descriptor TemporaryFile::create() {
  if (target_.replace && target_.temporary != Temporary::kInNewFolder) {
    ::clock_gettime(CLOCK_REALTIME, &copiedAt_);
    isReplacement_ = ::stat(target_.path.c_str(), &old_) == 0;
  }
  const mode_t mode = isReplacement_ ? 0600 : 0666;
  Descriptor file = createUnnamed(mode);
  if (!file) {
    file = Descriptor::open(target_.temporaryPath, O_WRONLY | O_CREAT | O_EXCL, mode);
    if (!file) fail("open");
    named_ = true;
  }
  if (isReplacement_) lost_ = inheritAttributes(target_.path, old_, file.get());
  return file;
}

void TemporaryFile::finish(Descriptor& file) {
  // Closing a duplicate reports the errors. The original stays open, because an unnamed file would
  // vanish, and a replacement has yet to be written back.
  if (target_.temporary == Temporary::kAny && (!named_ || target_.replace))
    return file.duplicate().close();
  struct stat own = {};
  if (target_.replace && ::fstat(file.get(), &own) == 0) inode_ = own.st_ino;
  file.close();
}

// Any change of a file's metadata changes its ctime, unless the last one was in the same clock
// tick.
bool TemporaryFile::isSurelyUnchanged(const struct stat& old) const {
  const bool looksSame = old.st_ino == old_.st_ino && old.st_mode == old_.st_mode &&
                         old.st_uid == old_.st_uid && old.st_gid == old_.st_gid &&
                         old.st_ctim.tv_sec == old_.st_ctim.tv_sec &&
                         old.st_ctim.tv_nsec == old_.st_ctim.tv_nsec;
  return isReplacement_ && looksSame && secondsOf(old.st_ctim) < secondsOf(copiedAt_) - kClockTick;
}

// Opens the closed file again. It must be the same file, because it is about to get a new owner.
// Reading is tried first, because a bucket does not open a finished file for writing.
Descriptor TemporaryFile::reopen() const {
  constexpr int kFlags = O_NOFOLLOW | O_NONBLOCK;
  Descriptor file = Descriptor::open(target_.temporaryPath, O_RDONLY | kFlags);
  if (!file) file = Descriptor::open(target_.temporaryPath, O_WRONLY | kFlags);
  struct stat own = {};
  if (!file || ::fstat(file.get(), &own) != 0) fail("rename");
  if (own.st_ino != inode_) throw SystemError{"ESTALE", "rename"};
  return file;
}

// Creates a file without a name (O_TMPFILE), which leaves nothing behind even after SIGKILL. Naming
// it later may need /proc.
Descriptor TemporaryFile::createUnnamed(mode_t mode) const {
  static const bool hasProc = ::access("/proc/self/fd", X_OK) == 0;
  if (!hasProc || target_.temporary != Temporary::kAny) return Descriptor();
  const std::string folder = target_.path.substr(0, target_.path.rfind('/') + 1);
  return Descriptor::open(folder + ".", O_WRONLY | O_TMPFILE, mode);
}

// Opens and closes the file under its final name. Programs that watch a folder wait for a rename or
// for a writer's close, and would miss a new hard link.
void TemporaryFile::notifyWatchers() const {
  if (linked_) Descriptor::open(target_.path, O_WRONLY | O_NOFOLLOW | O_NONBLOCK);
}

void TemporaryFile::takeName(Descriptor& file, bool durable) {
  if (target_.temporary == Temporary::kFinalName) {
    named_ = false;
    return;
  }
  if (!named_) {
    linked_ = linkOpenFile(file.get(), target_.path);
    if (linked_) return;
    // A file without a name does not keep another job from removing its folder as empty.
    if (errno == ENOENT) fail("link");
    if (errno != EEXIST || !target_.replace) fail("rename");
  }
  // The metadata is copied again if someone may have changed the old file's access meanwhile.
  struct stat old = {};
  if (target_.replace && statAfresh(target_.path, old) && S_ISREG(old.st_mode) &&
      !isSurelyUnchanged(old)) {
    if (!file) file = reopen();
    lost_ = inheritAttributes(target_.path, old, file.get());
    // If the old file appeared only meanwhile, the new data has not been written back yet.
    if (durable || !isReplacement_) file.flush();
  }
  if (named_) {
    if (file) file.close();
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
  if (renameIfFree(target_.temporaryPath, target_.path)) {
    named_ = false;
    return;
  }
  if (errno == EEXIST) fail("rename");
  linked_ = ::link(from, to) == 0;
  if (linked_) return;
  // This file system cannot refuse a taken name, so the last resort is to look first. An empty file
  // must not claim the name meanwhile: rclone would store it late, over the finished file.
  struct stat taken = {};
  if (errno == EEXIST || ::lstat(to, &taken) == 0) throw SystemError{"EEXIST", "rename"};
  if (errno != ENOENT || ::rename(from, to) != 0) fail("rename");
  named_ = false;
}

}  // namespace fastfill::platform
