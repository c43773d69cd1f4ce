library_sources += files(
  'clock.c',
  'connector.c',
  'i2c_dev.c',
  'kernel_copy.c',
  'mock.c',
  'mock_chip.c',
  'mock_settings.c',
  'place.c',
  'scan.c',
  'sysfs.c',
  'transport.c',
)
