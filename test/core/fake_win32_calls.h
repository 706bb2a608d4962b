// Forced into the sources of the Windows layer, so that their calls reach the fake.
#pragma once

#include "fake_win32.h"

#define AdjustTokenPrivileges fake::AdjustTokenPrivileges
#define CancelIoEx fake::CancelIoEx
#define GetConsoleMode fake::GetConsoleMode
#define GetDiskFreeSpaceExW fake::GetDiskFreeSpaceExW
#define GetFileAttributesW fake::GetFileAttributesW
#define OpenThreadToken fake::OpenThreadToken
#define RevertToSelf fake::RevertToSelf
#define SetFileAttributesW fake::SetFileAttributesW
#define WriteConsoleW fake::WriteConsoleW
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
#define SetFileSecurityW fake::SetFileSecurityW
#define CreateEventW fake::CreateEventW
#define GetOverlappedResult fake::GetOverlappedResult
