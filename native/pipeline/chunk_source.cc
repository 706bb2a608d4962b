#include "chunk_source.h"

#include <algorithm>
#include <numeric>

namespace fastfill {
namespace {

constexpr uint64_t kLongestTilePeriod = 16 << 20;
constexpr uint64_t kPreferredAlignment = 64 << 10;
constexpr uint64_t kLongestPreferredPeriod = 4 << 20;
constexpr uint64_t kLongestCachedPeriod = 6 << 20;
constexpr uint64_t kCacheLine = 64;

// Rounds a pattern's period up to a multiple of the alignment, so that every chunk of the tile is
// aligned. A multiple of 64 KiB is preferred. The kernel splits a direct write where huge pages
// end, and the pieces are a fifth faster if they also end at multiples of 64 KiB in the file.
uint64_t tilePeriodFor(uint64_t period, uint64_t alignment) {
  const uint64_t preferred = std::lcm(period, kPreferredAlignment);
  const bool isAffordable = preferred <= kLongestPreferredPeriod;
  return alignment > 1 && isAffordable ? preferred : std::lcm(period, alignment);
}

// Rounds a period up to whole pages for a pipe. That is a fifth faster, if the tile still fits the
// processor's cache.
uint64_t streamPeriodFor(uint64_t period) {
  const uint64_t wholePages = std::lcm(period, platform::kAlignment);
  if (wholePages <= kLongestCachedPeriod) return wholePages;
  return period <= platform::kAlignment ? std::lcm(period, kCacheLine) : period;
}

}  // namespace

ChunkSource::ChunkSource(Workspace& workspace, const Task& task, size_t alignment)
    : workspace_(workspace),
      task_(task),
      keys_(task.key, workspace.request.kernel),
      chunkBytes_(workspace.request.settings.bufferSize),
      body_(task.length - task.length % alignment) {
  if (task.content->generator->period() > 0 && task.content->head.empty()) tile(alignment);
  bodyChunks_ = (body_ + chunkBytes_ - 1) / chunkBytes_;
}

void ChunkSource::tile(size_t alignment) {
  const uint64_t shortest = task_.content->generator->period();
  const uint64_t period =
      isStream(task_) ? streamPeriodFor(shortest) : tilePeriodFor(shortest, alignment);
  const uint64_t end = task_.content->bodyEnd();
  const uint64_t repeating = std::min(body_, end - std::min(end, task_.start));
  if (period > kLongestTilePeriod || repeating < period + chunkBytes_) return;

  // A pipe's capacity is a number of pages. A full chunk that started within a page would need two
  // calls.
  if (isStream(task_) && period % platform::kAlignment != 0 && period < chunkBytes_)
    chunkBytes_ -= static_cast<size_t>(chunkBytes_ % period);
  const auto length = static_cast<size_t>(period - std::gcd(period, chunkBytes_) + chunkBytes_);
  tile_.emplace(length);
  task_.content->render(keys_, task_.start, tile_->data(), length);
  tilePeriod_ = period;
  body_ = repeating - repeating % alignment;
}

Chunk ChunkSource::produce(size_t thread, uint64_t index) {
  const bool inBody = index < bodyChunks_;
  const uint64_t offset = inBody ? index * chunkBytes_ : body_;
  const auto length = static_cast<size_t>(inBody ? std::min<uint64_t>(chunkBytes_, body_ - offset)
                                                 : task_.length - body_);
  if (inBody && tile_) return {offset, tile_->data() + offset % tilePeriod_, length, true, true};

  uint8_t* buffer = workspace_.buffers.get(thread, length);
  task_.content->render(keys_, task_.start + offset, buffer, length);
  return {offset, buffer, length, inBody, false};
}

}  // namespace fastfill
