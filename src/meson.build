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
libedidflash = build_target(
  'edidflash',
  library_sources,
  target_type: static ? 'static_library' : 'library',
  # The first number is the soname's, and rises only when the ABI breaks.
  version: '1.0.0',
  include_directories: [public_includes, private_includes],
  dependencies: library_deps,
  link_args: '-Wl,--version-script=' + symbol_map,
  link_depends: symbol_map,
  install: not static,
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

if not static
  import('pkgconfig').generate(
    libedidflash,
    description: 'Read, verify and write the EDID EEPROM of a display',
  )
endif

# The dynamic linker may not know any other prefix, or not until ldconfig has run.
program_rpath = ''
if get_option('prefix') != '/usr' and not static
  program_rpath = get_option('prefix') / get_option('libdir')
endif

subdir('tool')
subdir('cli')
if not static
  subdir('line')
endif
has_line = not static and not is_disabler(line_exe)
