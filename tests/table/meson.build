sheet_library = static_library(
  'test-sheet',
  'damage.c',
  'flow.c',
  'import.c',
  'sheet.c',
  dependencies: test_dep,
)

foreach name : ['damage', 'datasheets', 'doubts', 'find', 'layouts', 'listing', 'reflow']
  test(
    'table-' + name,
    executable(
      'test-table-' + name,
      'test_@0@.c'.format(name),
      link_with: sheet_library,
      dependencies: test_dep,
    ),
    suite: 'table',
    timeout: 120,
  )
endforeach
