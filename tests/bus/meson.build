test('mock', executable('test-mock', 'test_mock.c', dependencies: test_dep), suite: 'bus')
