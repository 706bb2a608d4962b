# On Linux the core runs on a fake of the platform layer. On Windows the real layer runs on a fake
# of Win32.
set(native ${PROJECT_SOURCE_DIR}/native)
add_executable(core_tests main.cc)
target_include_directories(core_tests SYSTEM PRIVATE ${DOCTEST_FOLDER})
target_link_libraries(core_tests PRIVATE core)

if(MINGW)
  list(TRANSFORM windows_list PREPEND ${PROJECT_SOURCE_DIR}/)
  target_sources(core_tests PRIVATE ${windows_list} fake_win32.cc win32_test.cc)
  set_source_files_properties(${windows_list} PROPERTIES
                              COMPILE_OPTIONS "-include;${CMAKE_CURRENT_SOURCE_DIR}/fake_win32_calls.h")
elseif(NOT WIN32)
  target_sources(core_tests PRIVATE ${native}/platform/linux/machine.cc fake_platform.cc
                 aes_test.cc crc_test.cc depth_policy_test.cc io_policy_test.cc job_test.cc
                 record_kernel_test.cc text_kernel_test.cc threads_test.cc)
endif()
