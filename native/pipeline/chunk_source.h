#pragma once

#include "workspace.h"

namespace fastfill {

struct Chunk {
  uint64_t offset;  // The offset from the start of the task.
  const uint8_t* data;
  size_t length;
  bool aligned;     // Whether it may be written with direct I/O.
  bool unchanging;  // Whether its memory is never written again, as vmsplice needs.
};

// Cuts a task into chunks and renders them. A short pattern is rendered only once, into a buffer
// called the tile, and every chunk points into that buffer.
class ChunkSource {
 public:
  // `alignment` is 1 if no write will use direct I/O.
  ChunkSource(Workspace& workspace, const Task& task, size_t alignment);

  uint64_t count() const { return bodyChunks_ + (body_ < task_.length ? 1 : 0); }
  bool tiled() const { return tile_.has_value(); }
  // Renders one chunk. Its data is valid until the same thread calls this again.
  Chunk produce(size_t thread, uint64_t index);

 private:
  void tile(size_t alignment);

  Workspace& workspace_;
  const Task& task_;
  KeyStream keys_;
  size_t chunkBytes_;
  // The length of the regular chunks. Any rest, which is unaligned or not in the tile, is one more
  // chunk.
  uint64_t body_;
  uint64_t bodyChunks_;
  std::optional<platform::Pages> tile_;
  uint64_t tilePeriod_ = 0;
};

}  // namespace fastfill
