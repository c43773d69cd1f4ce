library_sources += files('block.c', 'image.c')
