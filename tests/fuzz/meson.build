# ./run builds the real targets. This keeps their sources under the compilers and the linter.
static_library('fuzz-targets', 'decoder.c', 'readers.c', 'seeds.c', dependencies: internal_dep)
