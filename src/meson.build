library_sources = []
subdir('base')
subdir('edid')
subdir('bus')
subdir('eeprom')
subdir('format')
subdir('format/table')
subdir('panel')

library_deps = [i2c_dep, inih_dep, math_dep, threads_dep]
symbol_map = meson.current_source_dir() / 'libedidflash.map'
libedidflash = library(
  'edidflash',
  library_sources,
  version: '1.0.0',
  include_directories: [public_includes, private_includes],
  dependencies: library_deps,
  link_args: '-Wl,--version-script=' + symbol_map,
  link_depends: symbol_map,
  install: true,
)
edidflash_dep = declare_dependency(link_with: libedidflash, include_directories: public_includes)

# For tests and benchmarks that reach below the public API.
internal_dep = declare_dependency(
  link_with: static_library(
    'edidflash-internal',
    objects: libedidflash.extract_all_objects(recursive: true),
    build_by_default: false,
  ),
  include_directories: [public_includes, private_includes],
  dependencies: library_deps,
)

subdir('tool')
subdir('cli')
subdir('line')
