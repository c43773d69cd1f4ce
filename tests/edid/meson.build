foreach name : ['corpus', 'decode', 'diff', 'edit']
  test(
    'edid-' + name,
    executable('test-' + name, 'test_@0@.c'.format(name), 'fixture.c', dependencies: test_dep),
    suite: 'edid',
  )
endforeach
