#include <fcntl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/uio.h>

#include <atomic>

#include "async_write.h"
#include "statx.h"
#include "temporary_file.h"
#include "volume_type.h"

namespace fastfill::platform {
namespace {

static_assert(sizeof(off_t) == 8, "build with _FILE_OFFSET_BITS=64");

off_t asOffset(uint64_t value) { return static_cast<off_t>(value); }

bool meansUnsupported(int error) {
  return error == EOPNOTSUPP || error == ENOSYS || error == EINVAL;
}

constexpr int kDontCache = 0x80;  // This is RWF_DONTCACHE, which headers before Linux 6.14 lack.

class File final : public Handle {
 public:
  explicit File(const Target& target) : target_(target) {
    if (target.access == Access::kAtomic) {
      fd_ = temporary_.emplace(target).create();
      return;
    }
    int flags = O_RDONLY;
    if (target.access != Access::kRead) flags = O_WRONLY | O_CREAT | (target.replace ? 0 : O_EXCL);
    if (target.access == Access::kInPlace) flags |= O_TRUNC;
    fd_ = Descriptor::open(target.path, flags);
    if (!fd_) fail("open");
  }

  std::optional<size_t> write(uint64_t position, const uint8_t* data, size_t length) override {
    const std::optional<size_t> count = writeSome(position, data, length);
    if (count > size_t{0}) hasWritten_ = true;
    return count;
  }

  std::optional<size_t> read(uint64_t position, uint8_t* data, size_t length) override {
    return transferred(::pread(transferFd(), data, length, asOffset(position)), "read");
  }

  bool setDirect(bool on) override {
    if (on && !reachesDevice()) return false;
    if (isSmb(volumeType())) {
      if (on && !openDirectDescriptor()) return false;
    } else if (::fcntl(fd_.get(), F_SETFL, on ? O_DIRECT : 0) != 0) {
      return false;
    }
    direct_ = on;
    return true;
  }

  bool reserve(uint64_t position, uint64_t length, bool keepLength) override {
    return allocate(keepLength ? FALLOC_FL_KEEP_SIZE : 0, position, length);
  }

  bool punchHole(uint64_t position, uint64_t length) override {
    return allocate(FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, position, length);
  }

  bool cloneRange(uint64_t from, uint64_t to, uint64_t length) override {
    return fd_.cloneRange(from, to, length);
  }

  bool allowsOverlap() const override { return true; }

  Status status() override {
    struct stat info = {};
    if (::fstat(fd_.get(), &info) != 0) fail("fstat");
    const uint32_t type = volumeType();
    Status status;
    status.length = static_cast<uint64_t>(info.st_size);
    status.allocated = static_cast<uint64_t>(info.st_blocks) * 512;
    status.inMemory = inMemory();
    status.reservesByWriting = type == kFat || type == kExfat;
    status.hasHoles = type == kExt || type == kXfs || type == kBtrfs || type == kOverlay;
    status.guessesAllocated = isSmb(type);
    return status;
  }

  void resize(uint64_t length) override {
    if (retryInterrupted([&] { return ::ftruncate(fd_.get(), asOffset(length)); }) != 0) {
      fail("ftruncate");
    }
  }

  void writeUncached() override { uncached_ = true; }

  // sync_file_range does nothing on overlayfs. There, dropping pages starts their writeback
  // instead, and only a flush of the whole file can wait for it.
  void startWriteback(uint64_t position, uint64_t length) override {
    if (uncached_) return;
    startedUpTo_ = position + length;
    if (volumeType() == kOverlay) return dropCleanPages(position, length);
    syncRange(position, length, SYNC_FILE_RANGE_WRITE);
  }

  void awaitWriteback(uint64_t position, uint64_t length) override {
    if (volumeType() == kOverlay && position + length > flushedUpTo_) {
      if (retryInterrupted([&] { return ::fdatasync(fd_.get()); }) != 0) fail("write");
      flushedUpTo_ = startedUpTo_;
    }
    syncRange(position, length,
              SYNC_FILE_RANGE_WAIT_BEFORE | SYNC_FILE_RANGE_WRITE | SYNC_FILE_RANGE_WAIT_AFTER);
  }

  void dropCleanPages(uint64_t position, uint64_t length) override {
    if (uncached_) return;
    ::posix_fadvise(fd_.get(), asOffset(position), asOffset(length), POSIX_FADV_DONTNEED);
  }

  bool needsWritebackBeforeNaming() const override {
    return temporary_ && temporary_->isReplacement() && !flushed_ && fd_;
  }

  unsigned lost() const override { return temporary_ ? temporary_->lost() : 0; }

  void flush() override {
    fd_.flush();
    flushed_ = true;
  }

  void finish() override {
    if (directFd_) directFd_.close();
    if (temporary_) return temporary_->finish(fd_);
    fd_.close();
  }

  std::optional<uint64_t> storedLength() override {
    if (fd_) return status().length;
    struct stat info = {};
    const std::string& path =
        temporary_ && temporary_->exists() ? target_.temporaryPath : target_.path;
    if (::stat(path.c_str(), &info) != 0) fail("fstat");
    return static_cast<uint64_t>(info.st_size);
  }

  void takeName() override {
    if (!temporary_) return;
    try {
      temporary_->takeName(fd_, flushed_);
    } catch (const SystemError& error) {
      // XFS holds back space for data that is not on the disk yet. It gives that up by itself when
      // a write finds no room, but not when a new name does.
      if (error.code != "ENOSPC") throw;
      if (!fd_) fd_ = Descriptor::open(target_.temporaryPath, O_RDONLY | O_NOFOLLOW | O_NONBLOCK);
      ::syncfs(fd_.get());
      temporary_->takeName(fd_, flushed_);
    }
  }

  void noteNamedWithFolder() override { temporary_->noteNamedWithFolder(); }

  void afterNaming() override {
    if (!temporary_) return;
    temporary_->notifyWatchers();
    // A file system without a journal needs this second flush to record that the file now has a
    // name.
    if (flushed_ && fd_) fd_.flush();
  }

  bool removeTemporary() override {
    directFd_ = Descriptor();
    return !temporary_ || temporary_->remove(fd_, !hasWritten_);
  }

 private:
  std::optional<size_t> writeSome(uint64_t position, const uint8_t* data, size_t length) {
    if (direct_ && volumeType() == kFuse) {
      return transferred(writeWithoutFileLock(fd_.get(), data, length, position), "write");
    }
    if (uncached_ && !direct_) {
      const iovec piece = {const_cast<uint8_t*>(data), length};
      const ssize_t result = ::syscall(SYS_pwritev2, fd_.get(), &piece, 1, position, 0, kDontCache);
      if (result >= 0 || !(meansUnsupported(errno) || errno == EPERM))
        return transferred(result, "write");
      uncached_ = false;
    }
    return transferred(::pwrite(transferFd(), data, length, asOffset(position)), "write");
  }

  // This avoids posix_fallocate, which would write block by block where the file system cannot
  // reserve.
  bool allocate(int mode, uint64_t position, uint64_t length) {
    const int result = retryInterrupted(
        [&] { return ::fallocate(fd_.get(), mode, asOffset(position), asOffset(length)); });
    if (result != 0 && !meansUnsupported(errno)) fail("fallocate");
    return result == 0;
  }

  // A failure is thrown here, because the kernel reports a writeback error only once, and fsync
  // would miss it.
  void syncRange(uint64_t position, uint64_t length, unsigned flags) {
    const int result = retryInterrupted(
        [&] { return ::sync_file_range(fd_.get(), asOffset(position), asOffset(length), flags); });
    if (result != 0 && !meansUnsupported(errno) && errno != EPERM) fail("write");
  }

  uint32_t volumeType() {
    if (volumeType_ == 0) volumeType_ = volumeTypeOf(fd_.get());
    return volumeType_;
  }

  // The SMB client accepts O_DIRECT from fcntl, but then refuses every read. It works from open.
  bool openDirectDescriptor() {
    if (directFd_) return true;
    const int access = ::fcntl(fd_.get(), F_GETFL) & O_ACCMODE;
    directFd_ = Descriptor::open(procPath(fd_.get()), access | O_DIRECT);
    return static_cast<bool>(directFd_);
  }

  int transferFd() const { return direct_ && directFd_ ? directFd_.get() : fd_.get(); }

  bool inMemory() { return volumeType() == kTmpfs || volumeType() == kRamfs; }

  // Whether O_DIRECT really bypasses the cache. tmpfs, and ext4 with data journalling, accept it
  // but do not.
  bool reachesDevice() {
    Statx info = {};
    if (::syscall(SYS_statx, fd_.get(), "", AT_EMPTY_PATH, kStatxDirectAlignment, &info) == 0 &&
        (info.mask & kStatxDirectAlignment) != 0) {
      return info.directOffsetAlignment != 0 && info.directOffsetAlignment <= kAlignment;
    }
    return !inMemory();
  }

  const Target& target_;
  std::optional<TemporaryFile> temporary_;
  Descriptor fd_;
  Descriptor directFd_;  // Only SMB needs a second descriptor for direct I/O.
  std::atomic<uint32_t> volumeType_ = 0;
  uint64_t startedUpTo_ = 0;
  uint64_t flushedUpTo_ = 0;
  bool flushed_ = false;
  std::atomic<bool> hasWritten_ = false;
  std::atomic<bool> direct_ = false;
  std::atomic<bool> uncached_ = false;
};

}  // namespace

std::unique_ptr<Handle> openFile(const Target& target) { return std::make_unique<File>(target); }

}  // namespace fastfill::platform
