# What edidflash and edidflash-line share.
tool_dep = declare_dependency(
  link_with: static_library(
    'tool',
    files('json.c', 'operand.c', 'suggestion.c', 'terminal.c', 'text.c'),
    include_directories: [public_includes, private_includes],
    dependencies: jansson_dep,
  ),
  include_directories: private_includes,
  dependencies: [edidflash_dep, jansson_dep],
)
