foreach name : ['check', 'corpus', 'profile', 'repair']
  test(
    'panel-' + name,
    executable('test-' + name, 'test_@0@.c'.format(name), 'fixture.c', dependencies: test_dep),
    suite: 'panel',
    timeout: 300,
  )
endforeach
