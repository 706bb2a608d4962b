// A model of a network file system: a FUSE mount that shows a local folder, and answers every call
// that would go to a server only after a delay. Calls wait side by side, as they would on a
// network.
//   slow_mount FOLDER MICROSECONDS MOUNT_POINT [TRAIT...]
//
// Like many real ones, it has no unnamed files and cannot reserve space. Unlike them, it has no
// limit on bandwidth. The tests give it the traits of other mounts:
//
//   links                 It has hard links.
//   no-rename             It cannot rename.
//   no-exclusive-rename   It cannot rename without replacing.
//   no-delete             It cannot delete a file.
//   no-overwrite          It cannot open an existing file for writing.
//   ignores-length        It accepts a new length for a file, and ignores it.
//   ignores-o-trunc       It does not empty a file that is opened with O_TRUNC.
//   refuses-length        It refuses a new length.
//   in-order              It takes a file's writes only in order, and none after a flush.
//   loses-writes          It accepts writes past the first MiB of a file, and drops them.
//   nfs4-acl              It keeps an NFS 4 access list for each file, and discards it at chmod.
//   large-ids             Its file ids are above 2^53, as on Windows.
//   source=NAME           This is its source in the table of mounts.
//   failing-call=N        Its Nth change of a file or folder fails with EIO.
//   fsync-ms=N            Each fsync takes this much longer.
//   unlink-ms=N           So does each deletion of a file.
#define FUSE_USE_VERSION 31
#include <dirent.h>
#include <fcntl.h>
#include <fuse3/fuse.h>
#include <sys/statvfs.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <chrono>
#include <cstdio>
#include <map>
#include <string>
#include <thread>

namespace {

constexpr double kCachedSeconds = 30;
constexpr ino_t kLargeId = ino_t{1} << 63;
constexpr off_t kFirstLostOffset = 1 << 20;
// No write has this offset, so a file that expects it takes no more of them.
constexpr off_t kSealed = -1;
const std::string kAcl = "system.nfs4_acl";
constexpr char kStoredAcl[] = "user.nfs4_acl";

using Path = const char*;
using File = fuse_file_info*;

struct OpenFile {
  int fd;
  std::atomic<off_t> nextOffset = 0;
};

std::string backingFolder;
std::chrono::microseconds roundTrip;
std::map<std::string, std::string> traits;

bool has(const char* trait) { return traits.count(trait) > 0; }
long numberOf(const char* trait) { return has(trait) ? std::stol(traits.at(trait)) : 0; }
std::string backing(Path path) { return backingFolder + path; }
OpenFile& opened(File file) { return *reinterpret_cast<OpenFile*>(file->fh); }

// Converts the result of a system call into a reply, which arrives one round trip later.
int delayed(long result) {
  const int reply = result < 0 ? -errno : static_cast<int>(result);
  std::this_thread::sleep_for(roundTrip);
  return reply;
}

void linger(const char* trait) {
  std::this_thread::sleep_for(std::chrono::milliseconds(numberOf(trait)));
}

// Makes a call that changes something, unless it is the one that must fail.
template <typename Call>
int change(Call call) {
  static std::atomic<long> changes = 0;
  return ++changes == numberOf("failing-call") ? -EIO : delayed(call());
}

int openBacking(Path path, mode_t mode, File file) {
  const int fd = open(backing(path).c_str(), file->flags & ~O_DIRECT, mode);
  if (fd < 0) return fd;
  file->fh = reinterpret_cast<uint64_t>(new OpenFile{fd});
  return 0;
}

int openExisting(Path path, File file) {
  if (has("no-overwrite") && (file->flags & O_ACCMODE) != O_RDONLY) return -EPERM;
  if (has("ignores-o-trunc")) file->flags &= ~O_TRUNC;
  return delayed(openBacking(path, 0, file));
}

// The attributes of an existing file are free, because a server sends them with its other replies.
int readAttributes(Path path, struct stat* out, File file) {
  const int result = file ? fstat(opened(file).fd, out) : lstat(backing(path).c_str(), out);
  if (result != 0) return delayed(result);
  if (has("large-ids")) out->st_ino += kLargeId;
  return 0;
}

int listFolder(Path path, void* out, fuse_fill_dir_t add, off_t, File, fuse_readdir_flags) {
  DIR* folder = opendir(backing(path).c_str());
  if (folder == nullptr) return delayed(-1);
  while (const dirent* entry = readdir(folder)) add(out, entry->d_name, nullptr, 0, {});
  return delayed(closedir(folder));
}

int writeData(Path, const char* data, size_t length, off_t offset, File file) {
  OpenFile& own = opened(file);
  if (has("in-order") && offset != own.nextOffset) return -EINVAL;
  if (has("loses-writes") && offset >= kFirstLostOffset) return static_cast<int>(length);
  const int written = change([&] { return pwrite(own.fd, data, length, offset); });
  if (written > 0) own.nextOffset = offset + written;
  return written;
}

int setLength(Path path, off_t length, File file) {
  if (has("ignores-length")) return 0;
  if (has("refuses-length")) return -EPERM;
  return change([&] {
    return file ? ftruncate(opened(file).fd, length) : truncate(backing(path).c_str(), length);
  });
}

int flushData(Path, File file) {
  if (opened(file).nextOffset > 0) opened(file).nextOffset = kSealed;
  return change([] { return 0; });
}

int syncData(Path path, int, File file) {
  linger("fsync-ms");
  return flushData(path, file);
}

int release(Path, File file) {
  close(opened(file).fd);
  delete &opened(file);
  return 0;
}

int setMode(Path path, mode_t mode, File) {
  if (has("nfs4-acl")) removexattr(backing(path).c_str(), kStoredAcl);
  return delayed(chmod(backing(path).c_str(), mode));
}

int removeFile(Path path) {
  if (has("no-delete")) return -EPERM;
  linger("unlink-ms");
  return change([&] { return unlink(backing(path).c_str()); });
}

int move(Path from, Path to, unsigned flags) {
  if (flags != 0 && has("no-exclusive-rename")) return -EINVAL;
  return change([&] {
    return renameat2(AT_FDCWD, backing(from).c_str(), AT_FDCWD, backing(to).c_str(), flags);
  });
}

void addAccessLists(fuse_operations& all) {
  all.getxattr = [](Path path, const char* name, char* out, size_t room) {
    if (name != kAcl) return -EOPNOTSUPP;
    return delayed(getxattr(backing(path).c_str(), kStoredAcl, out, room));
  };
  all.setxattr = [](Path path, const char* name, const char* value, size_t length, int flags) {
    if (name != kAcl) return -EOPNOTSUPP;
    return delayed(setxattr(backing(path).c_str(), kStoredAcl, value, length, flags));
  };
  all.listxattr = [](Path path, char* out, size_t room) {
    if (getxattr(backing(path).c_str(), kStoredAcl, nullptr, 0) < 0) return 0;
    if (room > kAcl.size()) out[kAcl.copy(out, room)] = '\0';
    return static_cast<int>(kAcl.size() + 1);
  };
}

fuse_operations operations() {
  fuse_operations all = {};
  all.init = [](fuse_conn_info*, fuse_config* config) -> void* {
    config->entry_timeout = kCachedSeconds;
    config->attr_timeout = kCachedSeconds;
    config->use_ino = 1;
    config->hard_remove = 1;
    return nullptr;
  };
  all.getattr = readAttributes;
  all.readdir = listFolder;
  all.create = [](Path path, mode_t mode, File file) {
    return change([&] { return openBacking(path, mode, file); });
  };
  all.open = openExisting;
  all.read = [](Path, char* out, size_t length, off_t offset, File file) {
    return delayed(pread(opened(file).fd, out, length, offset));
  };
  all.write = writeData;
  all.truncate = setLength;
  all.flush = flushData;
  all.fsync = syncData;
  all.release = release;
  all.chmod = setMode;
  all.mkdir = [](Path path, mode_t mode) {
    return change([&] { return mkdir(backing(path).c_str(), mode); });
  };
  all.rmdir = [](Path path) { return delayed(rmdir(backing(path).c_str())); };
  all.unlink = removeFile;
  all.statfs = [](Path, struct statvfs* out) {
    return delayed(statvfs(backingFolder.c_str(), out));
  };
  if (!has("no-rename")) all.rename = move;
  if (has("links")) {
    all.link = [](Path from, Path to) {
      return change([&] { return link(backing(from).c_str(), backing(to).c_str()); });
    };
  }
  if (has("nfs4-acl")) addAccessLists(all);
  return all;
}

}  // namespace

int main(int count, char** args) {
  constexpr int kFirstTrait = 4;
  if (count < kFirstTrait) {
    std::fputs("Usage: slow_mount FOLDER MICROSECONDS MOUNT_POINT [TRAIT...]\n", stderr);
    return 2;
  }
  backingFolder = args[1];
  roundTrip = std::chrono::microseconds(std::stol(args[2]));
  for (int i = kFirstTrait; i < count; ++i) {
    const std::string trait = args[i];
    traits[trait.substr(0, trait.find('='))] = trait.substr(trait.find('=') + 1);
  }
  std::string options = "-omax_threads=128,max_idle_threads=128";
  if (has("source")) options += ",fsname=" + traits.at("source");
  char* fuseArgs[] = {args[0], options.data(), args[3]};
  const fuse_operations all = operations();
  return fuse_main(3, fuseArgs, &all, nullptr);
}
