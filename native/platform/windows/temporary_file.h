#pragma once

#include <functional>
#include <vector>

#include "win32.h"

namespace fastfill::platform {

// Manages the name of a file that is not complete yet. The caller owns the file's handle.
class TemporaryFile {
 public:
  explicit TemporaryFile(const Target& target);

  OwnedHandle create();
  // Throws if the old file is in a state that would make publish() fail.
  void checkReplaceable(HANDLE file) const;
  // While this is on, even a killed process leaves no file behind, but the file cannot be opened
  // again.
  bool setDeleteOnClose(HANDLE file, bool on) const;
  // On a share, this makes sure that the server has taken all writes, and replaces `file` with a
  // new handle. That takes several round trips, which the files of a set can wait for together.
  void finish(OwnedHandle& file, bool isFlushed) const;
  // Gives the file its final name.
  void publish(HANDLE file);
  // Deletes the file, unless it has been published. Returns false if it stays.
  bool discard(OwnedHandle& file) const;

  bool isRemote() const { return remote_; }
  unsigned lost() const { return lost_; }

 private:
  using Security = std::vector<uint8_t>;  // The bytes of a security descriptor.
  using ApplySecurity = std::function<bool(SECURITY_INFORMATION parts, Security& old)>;

  void readOldAttributes();
  bool applyOldSecurity(const ApplySecurity& apply);
  void refreshSecurity();
  OwnedHandle reopen() const;
  void rename(HANDLE file) const;

  std::wstring path_;
  std::wstring temporaryPath_;
  bool replace_;
  DWORD oldAttributes_ = 0;
  Security oldSecurity_;
  unsigned lost_ = 0;
  bool remote_ = false;
  bool published_ = false;
};

}  // namespace fastfill::platform
