#include <fcntl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <sys/vfs.h>

#include <atomic>

#include "temporary_file.h"

namespace fastfill::platform {
namespace {

static_assert(sizeof(off_t) == 8, "build with _FILE_OFFSET_BITS=64");

off_t asOffset(uint64_t value) { return static_cast<off_t>(value); }

bool meansUnsupported(int error) {
  return error == EOPNOTSUPP || error == ENOSYS || error == EINVAL;
}

constexpr uint32_t kTmpfs = 0x01021994, kRamfs = 0x858458f6, kOverlay = 0x794c7630;
constexpr uint32_t kFat = 0x4d44, kExfat = 0x2011bab0;

constexpr int kDontCache = 0x80;  // RWF_DONTCACHE, which headers before Linux 6.14 lack

// The kernel's struct statx, as far as it is needed. musl and older glibc lack these fields, and
// musl has no function for this call or for pwritev2.
struct Statx {
  uint32_t mask;
  uint32_t before[38];
  uint32_t directOffsetAlignment;
  uint32_t after[24];
};
static_assert(sizeof(Statx) == 256);
constexpr uint32_t kStatxDirectAlignment = 0x2000;  // STATX_DIOALIGN

class File final : public Handle {
 public:
  explicit File(const Target& target) {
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
    if (uncached_ && !direct_) {
      const iovec piece = {const_cast<uint8_t*>(data), length};
      const ssize_t result = ::syscall(SYS_pwritev2, fd_.get(), &piece, 1, position, 0, kDontCache);
      if (result >= 0 || !(meansUnsupported(errno) || errno == EPERM))
        return transferred(result, "write");
      uncached_ = false;
    }
    return transferred(::pwrite(fd_.get(), data, length, asOffset(position)), "write");
  }

  std::optional<size_t> read(uint64_t position, uint8_t* data, size_t length) override {
    return transferred(::pread(fd_.get(), data, length, asOffset(position)), "read");
  }

  bool setDirect(bool on) override {
    if (on && !reachesDevice()) return false;
    if (::fcntl(fd_.get(), F_SETFL, on ? O_DIRECT : 0) != 0) return false;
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
    return {static_cast<uint64_t>(info.st_size), static_cast<uint64_t>(info.st_blocks) * 512,
            inMemory(), volumeType() == kFat || volumeType() == kExfat};
  }

  void resize(uint64_t length) override {
    if (retryInterrupted([&] { return ::ftruncate(fd_.get(), asOffset(length)); }) != 0) {
      fail("ftruncate");
    }
  }

  void writeUncached() override { uncached_ = true; }

  // sync_file_range does nothing through overlayfs. There, dropping pages starts their writeback,
  // and only a flush of the whole file waits for it.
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
    return temporary_ && temporary_->isReplacement() && !flushed_;
  }

  unsigned lost() const override { return temporary_ ? temporary_->lost() : 0; }

  void flush() override {
    fd_.flush();
    flushed_ = true;
  }

  void finish() override {
    // Closing a copy reports late errors, while the original keeps an unnamed file alive.
    if (temporary_) return fd_.duplicate().close();
    fd_.close();
  }

  void takeName() override {
    if (temporary_) temporary_->takeName(fd_, flushed_);
  }

  void afterNaming() override {
    if (!temporary_) return;
    temporary_->notifyWatchers();
    // Without a journal, the disk would still say that the file has no name, and lose it.
    if (flushed_ && fd_) fd_.flush();
  }

 private:
  // Not posix_fallocate, which would write block by block where the file system cannot reserve.
  bool allocate(int mode, uint64_t position, uint64_t length) {
    const int result = retryInterrupted(
        [&] { return ::fallocate(fd_.get(), mode, asOffset(position), asOffset(length)); });
    if (result != 0 && !meansUnsupported(errno)) fail("fallocate");
    return result == 0;
  }

  // The kernel reports a failed writeback once, so it cannot be left for fsync to find.
  void syncRange(uint64_t position, uint64_t length, unsigned flags) {
    const int result = retryInterrupted(
        [&] { return ::sync_file_range(fd_.get(), asOffset(position), asOffset(length), flags); });
    if (result != 0 && !meansUnsupported(errno) && errno != EPERM) fail("write");
  }

  uint32_t volumeType() {
    struct statfs volume = {};
    if (volumeType_ == 0 && ::fstatfs(fd_.get(), &volume) == 0) {
      volumeType_ = static_cast<uint32_t>(volume.f_type);
    }
    return volumeType_;
  }

  bool inMemory() { return volumeType() == kTmpfs || volumeType() == kRamfs; }

  // tmpfs, and ext4 with data journalling, accept O_DIRECT and then use the cache all the same.
  bool reachesDevice() {
    Statx info = {};
    if (::syscall(SYS_statx, fd_.get(), "", AT_EMPTY_PATH, kStatxDirectAlignment, &info) == 0 &&
        (info.mask & kStatxDirectAlignment) != 0) {
      return info.directOffsetAlignment != 0 && info.directOffsetAlignment <= kAlignment;
    }
    return !inMemory();
  }

  std::optional<TemporaryFile>
      temporary_;  // before fd_: FUSE and NFS keep a file that is removed while open
  Descriptor fd_;
  uint32_t volumeType_ = 0;
  uint64_t startedUpTo_ = 0;
  uint64_t flushedUpTo_ = 0;
  bool flushed_ = false;
  std::atomic<bool> direct_ = false;
  std::atomic<bool> uncached_ = false;
};

}  // namespace

std::unique_ptr<Handle> openFile(const Target& target) { return std::make_unique<File>(target); }

void removeFolderIfEmpty(const std::string& path) { ::rmdir(path.c_str()); }

}  // namespace fastfill::platform
