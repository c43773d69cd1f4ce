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

i2c_dep = cc.find_library('i2c', has_headers: 'i2c/smbus.h')
inih_dep = dependency('inih')
jansson_dep = dependency('jansson')
math_dep = cc.find_library('m')
threads_dep = dependency('threads')

public_includes = include_directories('include')
private_includes = include_directories('src')

subdir('src')
subdir('man')
if get_option('tests').allowed()
  subdir('tests')
  subdir('bench')
endif
