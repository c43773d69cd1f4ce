project(
  'edidflash',
  'c',
  version: '1.0.0',
  license: 'MIT',
  meson_version: '>= 1.0.0',
  default_options: [
    'c_std=c11',
    'warning_level=2',
    'buildtype=debugoptimized',
    'default_library=both',
  ],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_GNU_SOURCE',
  '-DEDIDFLASH_VERSION="@0@"'.format(meson.project_version()),
  cc.get_supported_arguments(
    '-Wconversion',
    '-Wno-sign-conversion',
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wold-style-definition',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
  ),
  language: 'c',
)

static = get_option('static')
if static
  add_project_link_arguments('-static', language: 'c')
endif

# By name: find_library() gives the shared object's path, which would end up in edidflash.pc.
cc.find_library('i2c', has_headers: 'i2c/smbus.h')
i2c_dep = declare_dependency(link_args: '-li2c')
inih_dep = dependency('inih', static: static)
jansson_dep = dependency('jansson', static: static)
math_dep = declare_dependency(link_args: '-lm')
threads_dep = dependency('threads')

public_includes = include_directories('include')
private_includes = include_directories('src')

subdir('include')
subdir('src')
subdir('man')
subdir('udev')
subdir('completion')
if get_option('tests').allowed() and not static
  subdir('examples')
  subdir('tests')
  subdir('bench')
endif

if has_line
  install_data('examples/line.job', install_dir: get_option('datadir') / 'doc/edidflash-line/examples')
endif

summary(
  {
    'edidflash-line': has_line,
    'SQLite ledger': has_line and sqlite_dep.found(),
    'PostgreSQL ledger': has_line and libpq_dep.found(),
    'man pages': scdoc.found(),
  },
  bool_yn: true,
)
