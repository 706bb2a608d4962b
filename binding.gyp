# The lists of sources and defines are in native/build.json, which CMakeLists.txt reads too.
{
  "variables": {
    "list": "node -p \"require('./native/build.json')[process.argv[1]].join(' ')\""
  },
  "targets": [
    {
      "target_name": "fastfill",
      "sources": ["<!@(<(list) binding)", "<!@(<(list) core)"],
      "defines": ["<!@(<(list) defines)"],
      "include_dirs": ["<!(node -p \"require('node-addon-api').include_dir\")"],
      "cflags!": ["-fno-exceptions"],
      "cflags_cc!": ["-fno-exceptions"],
      "cflags_cc": ["-fvisibility=hidden"],
      "defines!": ["_HAS_EXCEPTIONS=0"],
      "msvs_settings": { "VCCLCompilerTool": { "ExceptionHandling": 1 } },
      "conditions": [
        ["OS=='win'", {
          "sources": ["<!@(<(list) windows)"],
          "libraries": ["advapi32.lib"],
          # Node 26.3 and later hand down the flags of their own Clang build, which MSVC rejects.
          "configurations": { "Release": { "msvs_settings": {
            "VCCLCompilerTool": { "AdditionalOptions/": [["exclude", "lto"]] },
            "VCLinkerTool": { "AdditionalOptions/": [["exclude", "lto"]] }
          } } }
        }, {
          "sources": ["<!@(<(list) linux)"]
        }]
      ]
    }
  ]
}
