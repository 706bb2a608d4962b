// This folder holds all calls to the operating system. This file declares what the pipeline needs,
// and linux/ and windows/ each implement it. The tests have a third implementation, in memory.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>

namespace fastfill::platform {

// Direct I/O needs file offsets, lengths and memory addresses that are multiples of this.
constexpr size_t kAlignment = 4096;

#ifdef _WIN32
constexpr char kSeparator = '\\';
#else
constexpr char kSeparator = '/';
#endif

// Every function below throws this on failure. TypeScript turns it into a message.
struct SystemError {
  std::string code;     // A POSIX name such as ENOSPC, or an errno value in decimal.
  std::string syscall;  // The name that Node would give to the failed call.
};

enum class Access {
  kAtomic,   // A new file that gets its name in takeName(), and is removed otherwise.
  kInPlace,  // A file that is truncated, and written under its final name.
  kPart,     // A file that other processes write too. It is never truncated.
  kRead,     // An existing file, for a check.
  kWriteStream,
  kReadStream,
};

// What kind of temporary file a kAtomic target gets. All but the first are closed by
// Handle::finish, so that many can wait for their names without holding a descriptor.
enum class Temporary {
  kAny,          // One without a name, if the system has those.
  kNamed,        // One at temporaryPath.
  kInNewFolder,  // One at temporaryPath, in a temporary folder that will be renamed as a whole.
  kFinalName,    // One whose temporaryPath is its final name, on a mount that cannot rename.
};

struct Target {
  Access access;
  std::string path;           // The path is in UTF-8.
  std::string temporaryPath;  // For kAtomic: a name beside `path`, for when the file needs one.
  bool replace;
  int descriptor = -1;  // Set for a stream that the process already has open.
  Temporary temporary = Temporary::kAny;
};

// Bit flags for what a new file could not take over from the one that it replaces. They equal
// LOSSES in src/engine/engine.ts.
constexpr unsigned kLostOwner = 1, kLostGroup = 2, kLostMode = 4, kLostAcl = 8,
                   kLostAttributes = 16;

struct Status {
  uint64_t length = 0;
  uint64_t allocated = 0;
  bool inMemory = false;
  bool reservesByWriting = false;  // Set for FAT, which writes zeros to the space that it reserves.
  bool guessesAllocated = false;   // Set for SMB, whose client takes the length for `allocated`.
  bool hasHoles = false;           // Set where making a file longer is known to write nothing.
};

// An open file or stream. The default implementations suit a stream, which ignores positions.
class Handle {
 public:
  Handle() = default;
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  virtual ~Handle() = default;

  // These may move fewer bytes than were given. After an interruption or a short wait they return
  // nothing, so that the caller can check for a cancellation. A read of 0 bytes means the end.
  virtual std::optional<size_t> write(uint64_t position, const uint8_t* data, size_t length) = 0;
  virtual std::optional<size_t> read(uint64_t position, uint8_t* data, size_t length) = 0;
  // Another thread calls this to end a write or read that would otherwise wait for ever.
  virtual void interrupt() {}

  // Makes writes pass their pages on instead of copying them, as vmsplice does. The data must then
  // never change.
  virtual bool setZeroCopy(bool /*on*/) { return false; }

  // Each of the next four returns false if the system lacks the feature.
  virtual bool setDirect(bool /*on*/) { return false; }
  virtual bool reserve(uint64_t /*position*/, uint64_t /*length*/, bool /*keepLength*/) {
    return false;
  }
  virtual bool punchHole(uint64_t /*position*/, uint64_t /*length*/) { return false; }
  // Makes the range at `to` share the blocks of the range at `from`. Both must be whole blocks.
  virtual bool cloneRange(uint64_t /*from*/, uint64_t /*to*/, uint64_t /*length*/) { return false; }
  // Whether several reads, or writes within the file's length, may run at the same time.
  virtual bool allowsOverlap() const { return false; }

  virtual Status status() { return {}; }
  // Sets the file's length. If that makes it longer, the new part is a hole where the file system
  // has those.
  virtual void resize(uint64_t /*length*/) {}

  // Makes later writes start their own writeback and drop their own pages, if the kernel can do
  // that.
  virtual void writeUncached() {}
  virtual void startWriteback(uint64_t /*position*/, uint64_t /*length*/) {}
  virtual void awaitWriteback(uint64_t /*position*/, uint64_t /*length*/) {}
  virtual void dropCleanPages(uint64_t /*position*/, uint64_t /*length*/) {}

  // For a kAtomic file: throws now if the old file is in a state that would make the rename fail.
  virtual void checkReplaceable() {}
  // For a kAtomic file: whether it replaces an old file, so that its data must be written back
  // first.
  virtual bool needsWritebackBeforeNaming() const { return false; }
  virtual unsigned lost() const { return 0; }

  virtual void flush() {}

  // The next functions end a write, in this order. They are separate so that several files
  // can be written at once, and still get their names in order.
  //
  // finish reports any write error that the system delays until the file is closed.
  virtual void finish() {}
  // Returns the length that the storage reports for the finished file, if it can be asked.
  virtual std::optional<uint64_t> storedLength() { return std::nullopt; }
  // Gives a kAtomic file its final name.
  virtual void takeName() {}
  // Tells a kAtomic file that it has got its name by the renaming of its folder.
  virtual void noteNamedWithFolder() {}
  // Notifies programs that watch the folder, and makes the name of a flushed file durable.
  virtual void afterNaming() {}
  // Closes a kAtomic file, and removes its temporary name. Returns false if that name stays.
  virtual bool removeTemporary() { return true; }
};

// The target must outlive the handle.
std::unique_ptr<Handle> openFile(const Target& target);
// Returns null for a FIFO that has no reader yet.
std::unique_ptr<Handle> openStream(const Target& target);

// Returns false if something has that name already.
bool makeFolder(const std::string& path);
// Returns false on any failure. It never replaces a file, or a folder with something in it.
bool renameFolder(const std::string& from, const std::string& to);
// Returns how many files and folders a folder holds, or nothing if it cannot be listed.
std::optional<size_t> countEntries(const std::string& folder);
// Returns whether the folder is gone.
bool removeFolderIfEmpty(const std::string& path);

struct Space {
  uint64_t free;
  uint64_t used;
};

// The next two answer what Node cannot. Each returns nothing if this system has no better answer.
//
// reflinkedBytes gives how many of a file's bytes are shared with a reflink or snapshot.
std::optional<uint64_t> reflinkedBytes(const std::string& path);
std::optional<Space> measureVolume(const std::string& folder);
// Whether Handle::cloneRange is certain to work on a file in this folder.
bool canClone(const std::string& folder);

// Page-aligned memory straight from the operating system, in huge pages where that helps.
class Pages {
 public:
  explicit Pages(size_t length);
  Pages(const Pages&) = delete;
  Pages& operator=(const Pages&) = delete;
  ~Pages();

  uint8_t* data() const { return data_; }
  size_t length() const { return length_; }

 private:
  uint8_t* data_;
  size_t length_;
};

// Asks for huge pages for memory that has not been touched yet, which saves most page faults.
void preferHugePages(uint8_t* data, size_t length);

bool hasArmAes();
bool hasArmCrc();

}  // namespace fastfill::platform
