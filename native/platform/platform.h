// All that the core asks of an operating system. linux/ and windows/ implement it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>

namespace fastfill::platform {

// Direct I/O needs offsets, lengths and memory to be multiples of this.
constexpr size_t kAlignment = 4096;

#ifdef _WIN32
constexpr char kSeparator = '\\';
#else
constexpr char kSeparator = '/';
#endif

// Thrown by everything below. TypeScript turns it into a message.
struct SystemError {
  std::string code;     // a POSIX name such as ENOSPC, or an errno value for Node to name
  std::string syscall;  // as Node would name the same step
};

enum class Access {
  kAtomic,   // a new file that takes its name in takeName(), and vanishes without it
  kInPlace,  // an empty file under its final name
  kPart,     // a file that others write too: never shortened
  kRead,     // an existing file
  kWriteStream,
  kReadStream,
};

struct Target {
  Access access;
  std::string path;           // UTF-8
  std::string temporaryPath;  // beside `path`: for kAtomic, where a file cannot go unnamed
  bool replace;
  int descriptor = -1;  // a stream that the process has open already
};

// What a replacement could not take over from the old file. In the order of LOSSES in
// src/engine/engine.ts.
constexpr unsigned kLostOwner = 1, kLostGroup = 2, kLostMode = 4, kLostAcl = 8,
                   kLostAttributes = 16;

struct Status {
  uint64_t length = 0;
  uint64_t allocated = 0;
  bool inMemory = false;
  bool reservesByWriting = false;  // FAT zeroes what it reserves
};

// An open file or stream. The defaults suit a stream, which ignores positions.
class Handle {
 public:
  Handle() = default;
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  virtual ~Handle() = default;

  // These may move fewer bytes than asked. They return nothing after an interruption or a short
  // wait, so that the caller can look for a cancellation. A read of 0 bytes is the end.
  virtual std::optional<size_t> write(uint64_t position, const uint8_t* data, size_t length) = 0;
  virtual std::optional<size_t> read(uint64_t position, uint8_t* data, size_t length) = 0;
  // Called from another thread, to end a write or read that would wait for ever.
  virtual void interrupt() {}

  // Asks that writes hand pages over, as vmsplice does, and copy none. They must then never change.
  virtual bool setZeroCopy(bool /*on*/) { return false; }

  // Each returns false where the system lacks the feature.
  virtual bool setDirect(bool /*on*/) { return false; }
  virtual bool reserve(uint64_t /*position*/, uint64_t /*length*/, bool /*keepLength*/) {
    return false;
  }
  virtual bool punchHole(uint64_t /*position*/, uint64_t /*length*/) { return false; }
  // Makes the range at `to` use the blocks of that at `from`. Both must be whole blocks.
  virtual bool cloneRange(uint64_t /*from*/, uint64_t /*to*/, uint64_t /*length*/) { return false; }
  // Whether writes to reserved space may run side by side.
  virtual bool allowsOverlap() const { return false; }

  virtual Status status() { return {}; }
  // A longer file ends in a hole, where the file system has them.
  virtual void resize(uint64_t /*length*/) {}

  // Asks that later writes start their own writeback and drop their own pages.
  virtual void writeUncached() {}
  virtual void startWriteback(uint64_t /*position*/, uint64_t /*length*/) {}
  virtual void awaitWriteback(uint64_t /*position*/, uint64_t /*length*/) {}
  virtual void dropCleanPages(uint64_t /*position*/, uint64_t /*length*/) {}

  // For a kAtomic file: throws now if the old one will keep it from taking its name.
  virtual void checkReplaceable() {}
  // For a kAtomic file: whether it will replace an old one, and so must write its data back first.
  virtual bool needsWritebackBeforeNaming() const { return false; }
  virtual unsigned lost() const { return 0; }

  virtual void flush() {}

  // The three steps that end a write. They are apart so that files can be written side by side,
  // and still take their names in order.
  // Reports any error that the system has put off until the file is closed.
  virtual void finish() {}
  // Gives a kAtomic file its name.
  virtual void takeName() {}
  // Tells the folder's watchers, and makes the name of a flushed file durable.
  virtual void afterNaming() {}
};

std::unique_ptr<Handle> openFile(const Target& target);
// Returns null while a FIFO has no reader yet.
std::unique_ptr<Handle> openStream(const Target& target);

// Never throws.
void removeFolderIfEmpty(const std::string& path);

// What Node cannot tell about a volume. Each gives nothing where the system has no better answer.
// The bytes of a file that a reflink or snapshot holds too.
std::optional<uint64_t> reflinkedBytes(const std::string& path);
std::optional<uint64_t> freeBytes(const std::string& folder);
// Whether Handle::cloneRange is sure to work on a file in this folder.
bool canClone(const std::string& folder);

// Aligned memory straight from the system, in huge pages where that helps.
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

bool hasArmAes();
bool hasArmCrc();

}  // namespace fastfill::platform
