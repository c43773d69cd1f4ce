# Meson itself turns the profiles into string literals, so a cross build has nothing to run.
profile_literals = []
foreach name : ['B116XAN03.0', 'B154EW09-V1', 'B156XW04-V6', 'B156XW04-V8', 'B173HAN01.0']
  text = import('fs').read('profiles' / name + '.ini')
  text = text.replace('\\', '\\\\').replace('"', '\\"').replace('\n', '\\n"\n\t"')
  profile_literals += '\t"@0@",'.format(text)
endforeach

library_sources += configure_file(
  input: 'builtin.c.in',
  output: 'builtin.c',
  configuration: {'PROFILES': '\n'.join(profile_literals)},
)
library_sources += files(
  'check.c',
  'entries.c',
  'fit.c',
  'interface.c',
  'library.c',
  'name.c',
  'panels.c',
  'profile.c',
  'repair.c',
  'tree.c',
  'value.c',
  'weigh.c',
)
