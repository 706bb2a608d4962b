#pragma once

#include <functional>
#include <vector>

#include "win32.h"

namespace fastfill::platform {

// A file that is not complete yet, under a temporary name. Its handle is the caller's.
class TemporaryFile {
 public:
  explicit TemporaryFile(const Target& target);

  OwnedHandle create();
  // Throws if the old file is in a state that will make publish() fail.
  void checkReplaceable(HANDLE file) const;
  // While this is on, even a killed process leaves nothing. No other handle can be opened then.
  bool setDeleteOnClose(HANDLE file, bool on) const;
  // May put another handle in the place of `file`.
  void publish(OwnedHandle& file);
  // Does nothing once the file is published.
  void discard(OwnedHandle& file) const;

  unsigned lost() const { return lost_; }

 private:
  using Security = std::vector<uint8_t>;  // a security descriptor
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
