#pragma once

#include <sys/types.h>

#include <cstdint>

namespace fastfill::platform {

// Like pwrite, but through the kernel's asynchronous I/O. The call still waits for the result.
//
// FUSE locks a file for the whole of an ordinary direct write, so writes from several threads would
// run one after another. An asynchronous write holds that lock only while it is submitted.
ssize_t writeWithoutFileLock(int fd, const uint8_t* data, size_t length, uint64_t position);

}  // namespace fastfill::platform
