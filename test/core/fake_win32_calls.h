// Forced into the sources of the Windows layer, so that their calls reach the fake.
#pragma once

#include "fake_win32.h"

#define CloseHandle fake::CloseHandle
#define CreateFileW fake::CreateFileW
#define DeviceIoControl fake::DeviceIoControl
#define FlushFileBuffers fake::FlushFileBuffers
#define GetFileInformationByHandleEx fake::GetFileInformationByHandleEx
#define GetFileSecurityW fake::GetFileSecurityW
#define GetVolumeInformationByHandleW fake::GetVolumeInformationByHandleW
#define ReadFile fake::ReadFile
#define ReOpenFile fake::ReOpenFile
#define SetFileInformationByHandle fake::SetFileInformationByHandle
#define Sleep fake::Sleep
#define WriteFile fake::WriteFile
