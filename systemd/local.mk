EXTRA_DIST += run .ci .clang-format .clang-tidy
