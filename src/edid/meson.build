library_sources += files(
  'block.c',
  'descriptor.c',
  'edit.c',
  'image.c',
  'keep.c',
  'setting.c',
  'text.c',
  'timing.c',
  'validate.c',
)
