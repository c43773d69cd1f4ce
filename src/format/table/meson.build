library_sources += files(
  'align.c',
  'doubts.c',
  'landmark.c',
  'layout.c',
  'listing.c',
  'numbering.c',
  'rows.c',
  'scan.c',
  'settle.c',
  'table.c',
  'value.c',
  'words.c',
)
