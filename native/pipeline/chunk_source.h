#pragma once

#include "workspace.h"

namespace fastfill {

struct Chunk {
  uint64_t offset;  // from the start of the task
  const uint8_t* data;
  size_t length;
  bool aligned;     // fit for direct I/O
  bool unchanging;  // its memory is never written again
};

// Cuts a task into chunks and renders them. A short pattern is rendered only once, as a tile that
// every chunk points into.
class ChunkSource {
 public:
  // `alignment` is 1 when no write will be direct.
  ChunkSource(Workspace& workspace, const Task& task, size_t alignment);

  uint64_t count() const { return bodyChunks_ + (body_ < task_.length ? 1 : 0); }
  bool tiled() const { return tile_.has_value(); }
  // Valid until the thread's next call.
  Chunk produce(size_t thread, uint64_t index);

 private:
  void tile(size_t alignment);

  Workspace& workspace_;
  const Task& task_;
  KeyStream keys_;
  size_t chunkBytes_;
  uint64_t body_;  // what follows it, unaligned or unlike the tile, is a chunk of its own
  uint64_t bodyChunks_;
  std::optional<platform::Pages> tile_;
  uint64_t tilePeriod_ = 0;
};

}  // namespace fastfill
