cmocka_dep = dependency('cmocka', required: get_option('tests'), disabler: true)
python = find_program('python3')

test_dep = declare_dependency(
  link_with: static_library(
    'test-support',
    'support/support.c',
    dependencies: [cmocka_dep, internal_dep],
  ),
  include_directories: include_directories('.'),
  dependencies: [cmocka_dep, internal_dep],
)

subdir('edid')
subdir('bus')
subdir('eeprom')
subdir('format')
subdir('table')
subdir('fuzz')
subdir('panel')
subdir('cli')
subdir('line')
subdir('system')
